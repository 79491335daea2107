// Small pieces of English.

export function count(number, one, many = `${one}s`) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

export function listing(items, most = 30) {
  const rest = items.length - most;
  const shown = rest > 1 ? [...items.slice(0, most), count(rest, "other")] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** An identifier such as header_row, as a label. */
export function spaced(name) {
  return capital(name.replace(/[-_]/g, " "));
}

/** An exact score, short enough to read: 47/6 as about 7.83. */
export function figure(text) {
  if (text === null || text === undefined) return "–";
  if (/[,×]/.test(text)) return text.length > 40 ? `${text.slice(0, 38)}…` : text;
  const [top, bottom = "1"] = text.split("/");
  const value = Number(top) / Number(bottom);
  if (!Number.isFinite(value)) return `${text.slice(0, 12)}…`;
  if (Math.abs(value) >= 1e15) return `≈ ${value.toPrecision(5)}`;
  const rounded = value.toLocaleString("en", { maximumFractionDigits: 2 });
  return Number(value.toFixed(2)) === value ? rounded : `≈ ${rounded}`;
}

export function clock(seconds) {
  const whole = Math.floor(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** The same for spellings that differ in case or spacing. Its prefix makes it safe as a key. */
export const keyOf = (name) =>
  "@" +
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[\s\p{Cc}\p{Cf}\uFE0F]/gu, "");

export const tidy = (text = "") => text.trim().replace(/\s+/g, " ");
