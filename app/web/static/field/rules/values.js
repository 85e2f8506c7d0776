// Reading a typed number or year, and putting an answer into words.

import { say, t } from "../words.js";

const ERAS = [[/^(明治?|m)$/, 1868, 45], [/^(大正?|t)$/, 1912, 15], [/^(昭和?|s)$/, 1926, 64], [/^(平成?|h)$/, 1989, 31], [/^(令和?|r)$/, 2019, 99]];
const NUMBER = String.raw`-?(?:\d+(?:[.,]\d*)?|[.,]\d+)`;

export const unitOf = (fact) => (fact.unit === "year" ? say("years", "年") : (fact.unit ?? ""));

/** Put [low, high] into words. */
export function describe(fact, value) {
  if (!value) return say("Don't know", "不明");
  if (fact.choices.length) return t(fact.choices[value[0]].label);
  const ends = [...new Set(value)].map((end) => Number(end.toPrecision(6)));
  return `${ends.join(say(" to ", "〜"))} ${unitOf(fact)}`.trim();
}

function readYear(text) {
  const [, name, digits] = text.match(/^(\D*?)\.?(\d{1,4}|元)年?$/) ?? [];
  if (!name) return digits?.length === 4 ? Number(digits) : NaN;
  const [, first, length] = ERAS.find(([spelling]) => spelling.test(name)) ?? [];
  const year = digits === "元" ? 1 : Number(digits);
  return year >= 1 && year <= length ? first + year - 1 : NaN;
}

function readEnds(fact, text) {
  if (fact.type === "year") return text.split(/[-~]/).map(readYear);
  const unit = unitOf(fact).normalize("NFKC").toLowerCase();
  const bare = unit && text.endsWith(unit) ? text.slice(0, -unit.length) : text;
  const found = bare.match(new RegExp(`^(${NUMBER})(?:[-~](${NUMBER}))?$`));
  const isAmbiguous = /(^|[^\d.,])[1-9]\d{0,2},\d{3}(?!\d)/.test(bare); // 1,250 may be either
  return found && !isAmbiguous ? found.slice(1).filter(Boolean).map((end) => Number(end.replace(",", "."))) : [NaN];
}

/** Return {value} for what was typed, or {problem}. */
export function readNumber(fact, typed) {
  const text = typed.normalize("NFKC").toLowerCase().replace(/[−–ー]/g, "-").replace("〜", "~").replace(/\s*([^\d\s.,])\s*/g, "$1").trim();
  const ends = readEnds(fact, text);
  const [low, high] = [ends[0], ends.at(-1)];
  if (ends.length > 2 || !(low <= high)) {
    return { problem: fact.type === "year"
      ? say("Give a year, such as 1965 or S40.", "西暦または和暦で入力してください（例：1965、S40）。")
      : say("Give a number such as 0.3, or a range such as 0.2-0.4, in the unit shown.", "表示の単位で、数値（例：0.3）または範囲（例：0.2-0.4）を入力してください。") };
  }
  if (fact.range && (low < fact.range[0] || high > fact.range[1])) {
    const limits = describe(fact, fact.range);
    return { problem: say(`It must be ${limits}. Check the value and the unit.`, `${limits}の範囲で入力してください。値と単位を確認してください。`) };
  }
  if (fact.type === "whole_number" && !(low === high && Number.isInteger(low))) {
    return { problem: say("Give a whole number.", "整数で入力してください。") };
  }
  if (fact.past && low > new Date().getFullYear()) return { problem: say("That year is in the future.", "未来の年です。") };
  return { value: low === high ? low : [low, high] };
}
