// The page that marks a stored photo, with the field application's editor.

import { markEditor } from "./field/marks.js";

const place = document.getElementById("mark-editor");
const field = document.querySelector("[name=marks]");
place.append(markEditor(place.dataset.photo, JSON.parse(field.value), (marks) => (field.value = JSON.stringify(marks))));
