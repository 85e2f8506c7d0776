// The curve of a rule's conclusion, as a path in a box of 100 by 20.
// Morikawa (1994), eq. 2.3 and 2.4, drawn towards 0.5 by a certainty under 1 (eq. 2.12).
export function curve([peak, below, above, certainty]) {
  let path = "M0 20";
  for (let soundness = 0; soundness <= 100; soundness += 0.5) {
    const width = Math.max(soundness < peak ? below : above, 0.5);
    const distance = Math.min(Math.abs(soundness - peak) / width, 1);
    const degree = distance <= 0.5 ? 1 - 2 * distance ** 2 : 2 * (1 - distance) ** 2;
    path += `L${soundness} ${(10 - 20 * certainty * (degree - 0.5)).toFixed(2)}`;
  }
  return path.includes("NaN") ? "" : `${path}V20`;
}
