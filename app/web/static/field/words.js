// The language of the page. It shares its cookie with the other pages, and can change offline.

const chosen = document.cookie.match(/(?:^|; )spansage_lang=(\w+)/)?.[1] ?? navigator.language;
export const lang = chosen.toLowerCase().startsWith("ja") ? "ja" : "en";

export const say = (en, ja) => (lang === "ja" ? ja : en);
/** Choose from an [English, Japanese] pair that the server sent. */
export const t = (pair) => (pair ? say(...pair) : "");
export const listed = (items) => items.join(say("; ", "、"));

export function switchLanguage() {
  document.cookie = `spansage_lang=${say("ja", "en")}; path=/; max-age=31536000; samesite=lax`;
  location.reload();
}
