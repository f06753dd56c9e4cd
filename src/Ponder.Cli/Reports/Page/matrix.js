
const { rows, columns, rules } = data.matrix;
const marks = { always: "✓", limited: "◐", never: "✕" };
const verdicts = { always: "always permitted", limited: "permitted with limits", never: "forbidden" };
const rulesOfRow = rows.labels.map(() => []);

for (const relation of [...rows.relations, ...columns.relations]) {
    relation.whole = new Set(relation.whole);
    relation.part = new Set(relation.part);
}
for (const rule of rules) {
    rule.permits = rule.kind === "auth+";
    rule.rows = rows.relations[rule.rows];
    rule.columns = columns.relations[rule.columns];
    [...rule.rows.whole, ...rule.rows.part].forEach(row => rulesOfRow[row].push(rule));
}

/** The actions that are granted in a cell, each with its verdict and the rules behind it. */
function cellAt(row, column) {
    const near = rulesOfRow[row].filter(rule => rule.columns.whole.has(column) || rule.columns.part.has(column));
    const isTotal = rule => !rule.when && rule.rows.whole.has(row) && rule.columns.whole.has(column);
    const granted = new Map(near.filter(rule => rule.permits).flatMap(rule => rule.actions).map(action => [action.key, action.name]));
    return [...granted].map(([key, name]) => {
        const covers = action => action.key === key || action.key === "*";
        const behind = near.filter(rule => rule.actions.some(covers) || (key === "*" && !rule.permits));
        const forbidding = behind.filter(rule => !rule.permits);
        const isFiltered = rule => rule.actions.some(action => covers(action) && action.isFiltered);
        const verdict = forbidding.some(rule => isTotal(rule) && rule.actions.some(covers)) ? "never"
            : forbidding.length === 0 && behind.some(isTotal) && !behind.some(isFiltered) ? "always"
            : "limited";
        const reason = rule => [
            rule.when && `when ${rule.when}`,
            isFiltered(rule) && "with filters",
            !rule.rows.whole.has(row) && "for some of these subjects",
            !rule.columns.whole.has(column) && "for some of these targets",
            !rule.actions.some(covers) && `for ${rule.actions.map(action => action.name).join(", ")}`,
        ].filter(part => part).join("; ");
        return { name: key === "*" ? "any action" : name, verdict, behind, reason };
    });
}

/** The columns in which a row has a right that the search asks for. Each word may be in the row, the column or the policy. */
function columnsFound(row, words, inColumn) {
    const found = new Set();
    const left = words.filter(word => !word.isIn([rows.labels[row]], rows.members[row]));
    for (const rule of rulesOfRow[row].filter(rule => rule.permits)) {
        const missing = left.filter(word => !word.isIn([rule.policy, ...rule.actions.map(action => action.name)]));
        rule.columns.whole.forEach(column => missing.every(word => inColumn.get(word)[column]) && found.add(column));
    }
    return found;
}

function drawMatrix(words) {
    const inColumn = new Map(words.map(word => [word, columns.labels.map((label, column) => word.isIn([label], columns.members[column]))]));
    const found = rows.labels.map((_, row) => row).filter(row => columnsFound(row, words, inColumn).size > 0);
    if (found.length === 0) {
        return { found: 0, nodes: note(words.length > 0 ? "No right matches the search." : "Nothing is permitted.") };
    }

    const why = html("div", { id: "why", "aria-live": "polite" });
    const heading = (axis, index, scope) => html("th", { scope }, code(axis.labels[index]),
        data.objects.length > 0 && html("small", {}, nameMembers(axis.members[index], words, scope === "row" ? 3 : 1) || "none stored"));
    function chip(right, row, column) {
        const button = html("button", { type: "button", class: `chip ${right.verdict}`, "aria-label": `${right.name}: ${verdicts[right.verdict]}` }, `${marks[right.verdict]} ${right.name}`);
        button.addEventListener("click", () => why.replaceChildren(
            html("b", {}, `${rows.labels[row]}, ${right.name}, ${columns.labels[column]}: ${verdicts[right.verdict]}`),
            html("ul", {}, right.behind.map(rule => html("li", {}, code(`${rule.kind} ${rule.policy}`), " ", right.reason(rule))))));
        return button;
    }
    const table = (pageOfRows, pageOfColumns) => scrolling("Rights of subjects over targets", html("table", {},
        html("thead", {}, html("tr", {}, html("th", { scope: "col" }, "Subject ↓  Target →"), pageOfColumns.map(column => heading(columns, column, "col")))),
        html("tbody", {}, pageOfRows.map(row => html("tr", {}, heading(rows, row, "row"),
            pageOfColumns.map(column => html("td", {}, cellAt(row, column).map(right => chip(right, row, column)))))))));

    // Only the columns in which these rows have a right are shown, so a large sparse matrix has no empty pages.
    const nodes = paged("Subjects", found, 12, pageOfRows => {
        const used = [...new Set(pageOfRows.flatMap(row => [...columnsFound(row, words, inColumn)]))].sort((a, b) => a - b);
        const rowsUsing = page => isPrinting ? pageOfRows.filter(row => page.some(column => cellAt(row, column).length > 0)) : pageOfRows;
        const chunks = page => Array.from({ length: Math.ceil(page.length / 6) }, (_, index) => page.slice(index * 6, index * 6 + 6));
        return html("div", {}, paged("Targets", used, 6, page => html("div", {}, chunks(page).map(chunk => table(rowsUsing(chunk), chunk)))));
    });
    return { found: found.length, nodes: [nodes, why] };
}
