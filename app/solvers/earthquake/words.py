"""The names and units that the earthquake reports share."""

from dataclasses import dataclass

from spansage.engine.text import Text
from spansage.solvers.reports.words import with_unit


@dataclass(frozen=True)
class Quantity:
    """A response as it is shown. `size` is the shown unit in SI."""

    name: Text
    unit: str
    size: float

    @property
    def label(self) -> Text:
        """The name with its unit."""
        return with_unit(self.name, self.unit)

    @property
    def suffix(self) -> str:
        """The unit as the ending of a JSON key."""
        return self.unit.replace("·", "")


RESPONSES = {
    "moment": Quantity(Text("Base moment", "柱基部の曲げモーメント"), "kN·m", 1e3),
    "displacement": Quantity(Text("Pier-top displacement", "橋脚天端の相対変位"), "mm", 1e-3),
    "bearing_force": Quantity(Text("Bearing force", "支承反力"), "kN", 1e3),
    "bearing_displacement": Quantity(Text("Bearing displacement", "支承の変位"), "mm", 1e-3),
    "girder_displacement": Quantity(Text("Girder displacement", "桁の変位"), "mm", 1e-3),
}
DIRECTIONS = {
    "transverse": Text("Transverse", "橋軸直角方向"),
    "longitudinal": Text("Longitudinal", "橋軸方向"),
}
PARTS = {
    "pier": Text("Pier", "橋脚"),
    "pier_moment": Text("Pier, by moment", "橋脚（曲げモーメント）"),
    "pier_displacement": Text("Pier, by displacement", "橋脚（相対変位）"),
    "bearing": Text("Bearing", "支承"),
    "restrainer": Text("Restrainer", "桁間連結装置"),
    "seat": Text("Seat length", "桁かかり長"),
}
MEASURES = {
    "none": Text("As it is", "無対策"),
    "jacket": Text("Jacket", "橋脚巻立て"),
    "fuse": Text("Fuse bearing", "ヒューズ支承"),
    "both": Text("Jacket and fuse", "巻立て＋ヒューズ"),
    "isolation": Text("Isolation", "免震支承"),
}
PART = Text("Part", "部位")
TIME = Text("Time (s)", "時間（s）")
MOTION = Text("Ground motion", "地震動")
PEAK_ACCELERATION = Text("Peak acceleration (gal)", "最大加速度（gal）")
SEVERE = Text("Probability of severe damage", "大被害（状態A）の確率")
REPAIR_COST = Text("Expected repair cost", "復旧費の期待値")
CLOSURE = Text("Expected closure (days)", "通行止め日数の期待値")
MEANING = Text(
    "States run from A (past the ultimate limit) to D (undamaged); an undamaged bearing is C. "
    "Severe damage is state A in any part but a fuse. Parts and directions are taken as "
    "independent, which errs high. Every probability assumes that this shaking occurs.",
    "損傷状態はA（終局限界を超過）からD（無被害）までで、支承はCが無被害です。"
    "大被害とは、ヒューズを除くいずれかの部位が状態Aになることです。"
    "部位と方向は独立と仮定しており、高めの値になります。確率はこの地震動が生じた場合の値です。",
)
BENDING_ONLY = Text(
    "The pier is judged in bending only. One that would fail in shear, at cut-off bars or in its "
    "foundation is worse than this shows.",
    "橋脚は曲げのみで評価しています。せん断破壊、鉄筋の段落とし部や基礎の損傷が先行する橋脚は、"
    "この結果より危険です。",
)


def part_in(direction: str, part: str) -> Text:
    """Return the name of a part with its direction."""
    return Text(
        f"{PARTS[part].en}, {DIRECTIONS[direction].en.lower()}",
        f"{DIRECTIONS[direction].ja}の{PARTS[part].ja}",
    )


def round_probability(probability: float) -> float:
    """Round a probability for a table: the method is not accurate to more digits."""
    return round(float(probability), 3)
