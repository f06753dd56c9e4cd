
function drawFindings(words) {
    const warnings = data.warnings.map(message => ({ certainty: "warning", message }));
    const found = [...data.findings, ...warnings].filter(finding => matches(words, [finding.certainty, finding.kind, finding.message, finding.witness, finding.place]));
    const item = finding => html("li", { class: "finding" },
        html("span", { class: `chip ${finding.certainty}` }, finding.certainty),
        html("div", {}, finding.message, " ", finding.kind && html("small", {}, `${finding.kind} · ${finding.place}`), finding.witness && code(finding.witness)));
    return {
        found: found.filter(finding => finding.kind).length,
        nodes: found.length === 0
            ? note(words.length > 0 ? "No finding matches the search." : "The analysis found nothing.")
            : paged("Findings", found, 8, page => html("ul", {}, page.map(item))),
    };
}

function drawDomains(words) {
    const byPath = new Map(data.domains.map(domain => [domain.path, domain]));
    const found = data.domains.filter(domain => matches(words, [domain.path, ...domain.alsoIn], domain.members));
    const shown = new Set();
    for (let domain of found) {
        for (; domain && !shown.has(domain); domain = byPath.get(domain.parent)) {
            shown.add(domain);
        }
    }
    const children = Map.groupBy(data.domains.filter(domain => shown.has(domain)), domain => domain.parent);
    const list = path => paged("Domains", children.get(path) ?? [], 25, page => html("ul", {}, page.map(branch)));

    // A branch is drawn when it is first opened, so a large directory costs nothing until then.
    function branch(domain) {
        const inner = children.get(domain.path)?.length ?? 0;
        const facts = [
            inner > 0 && count(inner, "domain"),
            domain.members.count > 0 && count(domain.members.count, "direct member"),
            domain.alsoIn.length > 0 && `also in ${domain.alsoIn.join(", ")}`,
            !domain.isStored && "named only by policies",
        ];
        const label = [code(domain.path), " ", html("small", {}, facts.filter(fact => fact).join(" · "))];
        if (inner === 0 && domain.members.count === 0) {
            return html("li", { class: "leaf" }, label);
        }
        const details = html("details", {}, html("summary", {}, label));
        const open = () => details.childElementCount === 1 && details.append(html("div", { class: "inside" },
            domain.members.count > 0 && html("p", { class: "members" }, code(nameMembers(domain.members, words, 200))), list(domain.path)));
        details.addEventListener("toggle", open);
        if (shown.size <= 40 || isPrinting) {
            details.open = true;
            open();
        }
        return html("li", {}, details);
    }
    return { found: found.length, nodes: found.length === 0 ? note(words.length > 0 ? "No domain matches the search." : "There are no domains.") : list("/") };
}

function drawPolicies(words) {
    const found = data.policies.filter(policy => matches(words, [policy.name, policy.kind, policy.subject, policy.target, policy.actions, policy.place, ...policy.terms]));
    const tone = kind => kind.endsWith("+") ? "always" : kind.endsWith("-") || kind === "refrain" ? "never" : "";
    const row = policy => html("tr", {},
        html("th", { scope: "row" }, code(policy.name), html("small", {}, policy.place)),
        html("td", {}, html("span", { class: `chip ${tone(policy.kind)}` }, policy.kind)),
        [[policy.subject], [policy.actions], [policy.target], policy.terms].map(texts => html("td", {}, texts.map(code))));
    const table = page => scrolling("Table of policies", html("table", {},
        html("thead", {}, html("tr", {}, ["Policy", "Kind", "Subject", "Actions", "Target", "Terms"].map(name => html("th", { scope: "col" }, name)))),
        html("tbody", {}, page.map(row))));
    return { found: found.length, nodes: found.length === 0 ? note(words.length > 0 ? "No policy matches the search." : "There are no policies.") : paged("Policies", found, 25, table) };
}

const search = document.getElementById("search");
const sections = [
    ["findings", drawFindings, "finding"],
    ["matrix", drawMatrix, "row of rights", "rows of rights"],
    ["roles", drawRoles, "role"],
    ["domains", drawDomains, "domain"],
    ["policies", drawPolicies, "policy", "policies"],
];
const isAbridged = [...rows.members, ...columns.members, ...data.domains.map(domain => domain.members)].find(members => members.count > members.first.length);

function draw() {
    const words = fold(search.value).split(/\s+/).filter(text => text).map(text => new Word(text));
    const counts = sections.map(([id, section, one, several]) => {
        const { found, nodes } = section(words);
        document.querySelector(`#${id} .content`).replaceChildren(html("div", {}, nodes));
        return count(found, one, several);
    });
    document.getElementById("status").textContent = words.length === 0 ? ""
        : `Found ${counts.join(", ")}.` + (isAbridged ? ` Only the first ${number(isAbridged.first.length)} members of each domain or scope are searched.` : "");
}

const totals = { Policies: data.policies, Findings: data.findings, Roles: data.roles, Domains: data.domains, "Stored objects": data.objects };
fill(document.getElementById("totals"), {}, Object.entries(totals).map(([name, items]) => html("div", {}, html("dt", {}, name), html("dd", {}, number(items.length)))));
document.getElementById("version").textContent = `Made by ponder report from policy version ${data.version}.`;
search.value = new URLSearchParams(location.hash.slice(1)).get("q") ?? "";
search.addEventListener("input", draw);
for (const name of ["beforeprint", "afterprint"]) {
    addEventListener(name, () => {
        isPrinting = name === "beforeprint";
        draw();
    });
}
draw();
