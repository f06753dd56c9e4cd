"use strict";

const data = JSON.parse(document.getElementById("data").textContent);

// Children that are strings become text nodes, so no name is ever read as markup.
function fill(node, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        node.setAttribute(name, value);
    }
    children.flat(Infinity).filter(child => child).forEach(child => node.append(child));
    return node;
}

const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const code = text => html("code", {}, text);
const note = text => html("p", { class: "note" }, text);
const number = value => value.toLocaleString("en");
const count = (value, one, several = one + "s") => `${number(value)} ${value === 1 ? one : several}`;
const fold = text => text.normalize("NFC").toLowerCase();
const scrolling = (label, content) => html("div", { class: "scroll", role: "region", "aria-label": label, tabindex: 0 }, content);

const objectTexts = data.objects.map(fold);
let isPrinting = false;

/** One word of the search. */
class Word {
    constructor(text) {
        this.text = text;
        this.objects = objectTexts.map(name => name.includes(text));
    }

    isIn(texts, members) {
        return texts.some(text => text && fold(text).includes(this.text)) || (members?.first.some(index => this.objects[index]) ?? false);
    }
}

/** Whether every word is in one of the texts, or in the name of a member. */
const matches = (words, texts, members) => words.every(word => word.isIn(texts, members));

/** Some members by name, those that were searched for first. */
function nameMembers(members, words, most) {
    const wanted = members.first.filter(index => words.some(word => word.objects[index]));
    const shown = (wanted.length > 0 ? wanted : members.first).slice(0, most).map(index => data.objects[index]);
    return shown.join(", ") + (members.count > shown.length ? ` and ${number(members.count - shown.length)} more` : "");
}

/** Buttons that move through a long list. They outlive each page, so they keep the focus. */
function pager(label, items, size, show) {
    let start = 0;
    const text = html("span", { "aria-live": "polite" });
    const buttons = [["Previous", -size], ["Next", size]].map(([name, by]) => {
        const button = html("button", { type: "button", "aria-label": `${name} ${label.toLowerCase()}` }, name);
        button.addEventListener("click", () => canMove(by) && move(by));
        return { button, by };
    });
    const canMove = by => start + by >= 0 && start + by < items.length;
    function move(by) {
        start += by;
        text.textContent = `${label} ${number(start + 1)}–${number(Math.min(start + size, items.length))} of ${number(items.length)}`;
        buttons.forEach(each => each.button.setAttribute("aria-disabled", !canMove(each.by)));
        show(items.slice(start, start + size));
    }
    move(0);
    return items.length > size && html("div", { class: "pager" }, buttons.map(each => each.button), text);
}

/** A list that is drawn a page at a time, or whole on paper. */
function paged(label, items, size, draw) {
    const holder = html("div", {});
    return [holder, pager(label, items, isPrinting ? items.length : size, page => holder.replaceChildren(draw(page)))];
}
