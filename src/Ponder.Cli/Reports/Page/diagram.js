
const box = { width: 270, height: 44, step: 54, gap: 85 };
const relationshipsOf = new Map(data.roles.map(role => [role.name, []]));
data.relationships.forEach(relationship => relationship.roles.forEach(name => relationshipsOf.get(name)?.push(relationship)));

const clip = (text, most) => [...text].length > most ? "…" + [...text].slice(1 - most).join("") : text;

/** Gives each node of a column the height of the roles that it joins, as far as its neighbours leave room. */
function stack(nodes) {
    let free = 0;
    nodes.forEach(node => node.y = node.roles.reduce((sum, role) => sum + role.y, 0) / Math.max(1, node.roles.length));
    for (const node of nodes.sort((a, b) => a.y - b.y)) {
        node.y = Math.max(node.y, free);
        free = node.y + box.step;
    }
    return nodes;
}

function diagram(page, loose) {
    const roles = page.map((role, index) => ({
        ...role,
        kind: "role",
        y: index * box.step,
        detail: `${count(role.policies, "policy", "policies")} · ${count(role.members.count, "holder")}` + (role.domain === role.name ? "" : ` · @${role.domain}`),
    }));
    const units = stack([...new Set(roles.map(role => role.unit).filter(unit => unit))]
        .map(name => ({ name, kind: "unit", detail: "management structure", roles: roles.filter(role => role.unit === name) })));
    const relationships = stack([...new Set([...roles.flatMap(role => relationshipsOf.get(role.name)), ...loose])].map(relationship => {
        const shown = roles.filter(role => relationship.roles.includes(role.name));
        const elsewhere = relationship.roles.length - shown.length;
        const detail = `relationship · ${count(relationship.policies, "policy", "policies")}` + (elsewhere > 0 ? ` · ${count(elsewhere, "role")} not shown` : "");
        return { name: relationship.name, kind: "relationship", detail, roles: shown, joins: relationship.roles };
    }));
    [units, roles, relationships].filter(column => column.length > 0)
        .forEach((column, index) => column.forEach(node => node.x = 1 + index * (box.width + box.gap)));

    function edge(from, to) {
        const [x, middle] = [from.x + box.width, box.height / 2];
        return svg("path", { d: `M${x} ${from.y + middle} C${x + box.gap / 2} ${from.y + middle} ${x + box.gap / 2} ${to.y + middle} ${to.x} ${to.y + middle}` });
    }
    const describe = node => `${node.name}: ${node.detail}` + (node.joins ? `; joins ${node.joins.join(", ")}` : node.unit ? `; in ${node.unit}` : "");
    const nodes = [...units, ...roles, ...relationships];
    const height = nodes.reduce((most, node) => Math.max(most, node.y), 0) + box.step;
    return scrolling("Diagram of roles and relationships", svg("svg", { viewBox: `0 -4 ${3 * box.width + 2 * box.gap + 2} ${height}`, role: "list" },
        svg("g", { "aria-hidden": true },
            units.map(unit => unit.roles.map(role => edge(unit, role))),
            relationships.map(relationship => relationship.roles.map(role => edge(role, relationship)))),
        nodes.map(node => svg("g", { class: node.kind, role: "listitem", transform: `translate(${node.x} ${node.y})` },
            svg("title", {}, describe(node)),
            svg("rect", { width: box.width, height: box.height, rx: node.kind === "relationship" ? 22 : 6 }),
            svg("text", { x: 16, y: 19 }, clip(node.name, 30)),
            svg("text", { x: 16, y: 35, class: "detail" }, [...node.detail].length > 42 ? [...node.detail].slice(0, 41).join("") + "…" : node.detail)))));
}

function drawRoles(words) {
    const roles = data.roles.filter(role => matches(words, [role.name, role.domain, ...relationshipsOf.get(role.name).map(each => each.name)], role.members));
    const loose = data.relationships.filter(relationship => relationship.roles.length === 0 && matches(words, [relationship.name]));
    const nodes = roles.length + loose.length === 0
        ? note(data.roles.length > 0 ? "No role matches the search." : "The policies define no roles.")
        : paged("Roles", roles, 12, page => diagram(page, page[0] === roles[0] ? loose : []));
    return { found: roles.length, nodes };
}
