// A view is a tree made by h(). patch() brings the document into line with it, changing as little
// as it can, so focus and scrolling survive. Text only ever becomes a text node.

const LIVE = new Set(["value", "checked"]);

/** `tag` may carry classes, as in "p.hint". A child that is false or null holds its place. */
export function h(tag, props, ...children) {
  if (props?.constructor !== Object || "tag" in props) return h(tag, {}, props, ...children);
  const [name, ...classes] = tag.split(".");
  const all = [...classes, ...[props.class].flat()].filter(Boolean).join(" ");
  return {
    tag: name,
    props: { ...props, class: all || null },
    children: children.flat(Infinity).map(asNode),
  };
}

function asNode(child) {
  if (child?.tag) return child;
  return { text: child === false || child === null || child === undefined ? "" : String(child) };
}

/** Make `parent` hold `nodes`, where it held `old`. */
export function patch(parent, old, nodes) {
  nodes.forEach((node, place) => {
    const before = old[place];
    const same = before && before.tag === node.tag && before.props?.id === node.props?.id;
    node.element = same ? before.element : create(node);
    if (!before) parent.append(node.element);
    else if (!same) before.element.replaceWith(node.element);
    update(node, same ? before : { props: {}, children: [] });
    if (!same) node.props?.mounted?.(node.element);
  });
  for (const gone of old.slice(nodes.length)) gone.element.remove();
}

function create(node) {
  return node.tag ? document.createElement(node.tag) : document.createTextNode("");
}

function update(node, before) {
  const { element, props } = node;
  if (!node.tag) {
    if (node.text !== before.text) element.data = node.text;
    return;
  }
  // A select needs its options before its value.
  patch(element, before.children, node.children);
  for (const name of Object.keys({ ...before.props, ...props })) {
    if (props[name] !== before.props[name] || LIVE.has(name)) set(element, name, props[name]);
  }
}

function set(element, name, value) {
  if (name === "mounted") return;
  if (name.startsWith("--")) element.style.setProperty(name, value);
  else if (name.startsWith("on")) element[name] = value || null;
  else if (name === "checked") element.checked = Boolean(value);
  else if (name === "value") {
    const text = String(value ?? "");
    if (element.value !== text || element.tagName === "OPTION") element.value = text;
  } else if (value === null || value === undefined) element.removeAttribute(name);
  else if (name.startsWith("aria-")) element.setAttribute(name, value);
  else if (value === false) element.removeAttribute(name);
  else element.setAttribute(name, value === true ? "" : value);
}

export function focus(id) {
  document.getElementById(id)?.focus();
}

/** Tell a screen reader. */
export function announce(text) {
  document.getElementById("announcer").textContent = text;
}
