"""The rows, columns and fields of the forms, by the ids that `road_bridge` gives them."""

from spansage.engine.text import Text

MAX_PHOTOS = 20  # the national database takes no more
NOT_APPLICABLE = Text("－")
PRESENT, ABSENT = Text("yes", "有"), Text("no", "無")
CLASS_SIGNS = {"I": "Ⅰ", "II": "Ⅱ", "III": "Ⅲ", "IV": "Ⅳ"}
DRAFT = Text(
    "DRAFT: no engineer has decided the class. Do not hand it in.",
    "【案】健全性の診断の区分は未決定です。このまま提出しないでください。",
)

WHOLE = "bridge"
COMPONENTS = {
    "superstructure": Text("Superstructure", "上部構造"),
    "substructure": Text("Substructure", "下部構造"),
    "connection": Text("Bearings", "上下部接続部"),
    "fail_safe": Text("Other (fail-safe devices)", "その他（フェールセーフ）"),
    "joints": Text("Other (expansion joints)", "その他（伸縮装置）"),
}
OTHER = Text("Other", "その他")
SITUATIONS = {
    "live_load": Text("Live load", "活荷重"),
    "earthquake": Text("Earthquake", "地震"),
    "flood": Text("Flood", "豪雨・出水"),
}
EVENTS = {
    "fatigue": Text("Fatigue", "疲労"),
    "salt": Text("Salt attack", "塩害"),
    "alkali_silica": Text("Alkali-silica reaction", "アルカリ骨材反応"),
    "coating": Text("Failing coating", "防食機能の低下"),
    "scour": Text("Scour", "洗掘"),
    "other": OTHER,
}
# The blank form has a dash in these cells.
EVENTS_RULED_OUT = {
    "superstructure": ("scour",),
    "substructure": ("fatigue", "coating"),
    "connection": ("salt", "alkali_silica", "scour"),
    "fail_safe": ("fatigue", "scour"),
    "joints": ("salt", "alkali_silica", "coating", "scour"),
}
FIELDS = {
    "name": Text("Bridge", "橋梁名"),
    "kana": Text("Reading of the name", "フリガナ"),
    "route": Text("Route", "路線名"),
    "owner": Text("Owner", "管理者名"),
    "location": Text("Location", "所在地"),
    "latitude": Text("Latitude", "緯度"),
    "longitude": Text("Longitude", "経度"),
    "facility_id": Text("Facility id", "施設ID"),
    "beneath": Text("What lies beneath", "路下条件"),
    "detour": Text("Detour", "代替路の有無"),
    "road_type": Text("Type of road", "自専道・一般道"),
    "emergency_route": Text("Emergency route", "緊急輸送道路"),
    "utilities": Text("Utilities carried", "占用物件"),
    "year_built": Text("Year built", "架設年度"),
    "length": Text("Length, m", "橋長（m）"),
    "width": Text("Width, m", "幅員（m）"),
    "superstructure": Text("Type of superstructure", "上部構造形式"),
    "substructure": Text("Type of substructure", "下部構造形式"),
    "foundation": Text("Type of foundation", "基礎形式"),
    "inspected_on": Text("Inspected on", "定期点検実施年月日"),
    "company": Text("Inspecting firm", "定期点検者（業者名）"),
    "inspector": Text("Inspector", "定期点検者（氏名）"),
}
