"""Wording that the reliability reports share."""

from spansage.engine.text import Text

MODE_NAMES = {"bending": Text("Bending", "曲げ"), "shear": Text("Shear", "せん断")}
ASSUMPTION_NAMES = {
    "constant_material": Text("Constant material", "材料劣化なし"),
    "degrading_material": Text("Degrading material", "材料劣化あり"),
}
MODE = Text("Failure", "破壊形式")
AGE = Text("Age (years)", "橋齢（年）")
BETA = Text("Safety index β", "安全性指標 β")
LIMIT = Text("Limit", "限界値")
