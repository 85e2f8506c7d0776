"""The particulars that a register may give, and the headers by which owners name them."""

import re
from functools import lru_cache
from typing import NamedTuple

from spansage.engine.reading.numbers import normalise
from spansage.engine.text import Text
from spansage.io.tables.raw import REPEAT_MARK, header_key, split_unit


class RegisterField(NamedTuple):
    """A particular of a bridge. Its patterns match a whole `plain_header`, the best first."""

    label: Text
    patterns: tuple[str, ...]
    several: bool = False  # whether further columns fill the gaps of the best one


def _field(en: str, ja: str, *patterns: str, several: bool = False) -> RegisterField:
    return RegisterField(Text(en, ja), patterns, several)


_BRIDGE = "(?:橋梁|道路橋|橋|施設|構造物)"
_WHEN = "(?:年度?|年次|年月日?|時期|日)(?:西暦|和暦)?"
_UPPER = "(?:上部工?|上部工?構造|主桁)"
_WORK = "(?:補修|修繕|措置|対策)(?:等|工事)?"

# fmt: off
FIELDS = {
    "id": _field(
        "Bridge id", "管理番号",
        "作業用番号|(?:bridge|structure|asset)?id|(?:bridge|structure|asset)(?:number|no|code)",
        f"{_BRIDGE}?(?:管理|台帳)(?:番号|no|コード|id)|{_BRIDGE}(?:番号|no|コード)|(?:橋梁|橋)id",
        "[a-z]*(?:shisetsubangou|shisetsuid)|施設id", "整理(?:番号|no)|コード(?:番号)?",
    ),
    "facility_id": _field("Facility id of xROAD", "施設ID", "施設id|shisetsuid"),
    "name": _field(
        "Name", "橋梁名", f"{_BRIDGE}の?名称?(?:名称|漢字)?|(?:bridge|structure)?name",
        "syogenshisetsumeisyou|名称|bridge|橋梁", f"{_BRIDGE}の?名称?フリガナ",
    ),
    "kana": _field(
        "Reading of the name", "フリガナ",
        f"(?:{_BRIDGE}名称?)?(?:フリガナ|ふりがな|カナ|かな|よみがな|読み方?|よみ|ヨミ)",
        "syogenshisetsufurigana|kana",
    ),
    "route": _field(
        "Route", "路線名",
        "(?:[市町村県]道|道路)?路線名?称?|[市町村]道名|道路名|syogenrosenmeisyou",
        "route(?:name)?|road(?:name)?|facilitycarried",
    ),
    "road_type": _field("Class of road", "道路種別", "(?:道路|路線)(?:種別|区分|種類)|roadclass"),
    "access": _field("Motorway or ordinary road", "自専道・一般道", "自専道(?:/|or)?一般道"),
    "owner": _field(
        "Owner", "管理者", "(?:道路|施設)?管理者(?:名称?)?|syogenkanrisyameisyou|owner|agency"
    ),
    "office": _field(
        "Office", "管理事務所",
        "(?:道路管理者)?(?:管理|所管|担当|土木|建設)?(?:事務所|支所)名?|syogenkanrisyajimusyo",
        "office|district",
    ),
    "inspector": _field(
        "Inspector", "点検者",
        "(?:定期)?点検(?:実施)?(?:者|業者|会社|責任者)名?|inspector|inspectedby"
    ),
    "location": _field(
        "Location", "所在地",
        "所在地?名?|住所|(?:架設|架橋|設置)(?:場所|位置|地)|地先名?|location|address",
        "(?:行政区域)?市区?町村名?|syogengyouseikuikishikuchousonmei|箇所名|地区名?|大字名?|town|"
        "city",
    ),
    "latitude": _field(
        "Latitude", "緯度",
        "(?:起点側?)?(?:位置)?(?:緯度|北緯)(?:度|10進数?|十進)?|latitude|lat|syogenichiido"
    ),
    "longitude": _field(
        "Longitude", "経度",
        "(?:起点側?)?(?:位置)?(?:経度|東経)(?:度|10進数?|十進)?|longitude|long?|lng|"
        "syogenichikeido",
    ),
    "position": _field(
        "Latitude and longitude", "緯度経度", "緯度[,、/]?経度|位置座標|座標|coordinates|latlo?ng?"
    ),
    "year_built": _field(
        "Year built", "架設年",
        f"(?:架設|架橋|建設|竣工|竣功|完成|設置){_WHEN}|架設|竣工|syogenkasetsunendo",
        "(?:year|yr|date)?built(?:year)?|constructionyear|year(?:ofconstruction|constructed)",
        f"供用(?:開始)?{_WHEN}", several=True,
    ),
    "length_m": _field(
        "Length", "橋長", "橋長|橋梁延長|syogenkyouchou|(?:bridge|total|structure)?lengthm?", "延長"
    ),
    "width_m": _field(
        "Width", "幅員", "[全総]幅員?|幅員[全総]幅員?",
        "幅員|橋幅|syogenfukuin|(?:bridge|deck)?widthm?",
        "(?:幅員)?(?:有効|道路|車道)幅員?",
    ),
    "area_m2": _field("Deck area", "橋面積", "(?:橋面?|橋梁)面?積|面積|(?:deck)?area(?:m2)?"),
    "spans": _field("Number of spans", "径間数", "総?径間数|連数|spans|numberofspans|spancount"),
    "material": _field(
        "Material", "橋種",
        f"橋種(?:区分)?|(?:{_UPPER}|構造)(?:使用)?(?:材料|材質)|(?:使用|主要)材料",
        "(?:bridge|superstructure|main|mainspan)?material(?:type)?|材料(?:区分)?|材質",
        several=True,
    ),
    "form": _field(
        "Form", "橋梁形式", "上部工構造形式",
        f"(?:{_UPPER}|橋梁|構造|橋種)?[形型]式|(?:橋梁|橋)の?種類|構造(?:種別)?|上部工(?:種別)?",
        "(?:bridge|structure|superstructure)(?:type|form)|form|橋梁種別", several=True,
    ),
    "substructure": _field(
        "Substructure", "下部構造形式", "下部工?(?:構造)?[形型]式|substructuretype",
    ),
    "foundation": _field("Foundation", "基礎形式", "基礎工?(?:構造)?[形型]式|foundationtype"),
    "inspected_on": _field("Date of inspection", "点検年月日"),  # found by `rounds`
    "recorded_class": _field("Recorded class (I to IV)", "判定区分（Ⅰ～Ⅳ）"),
    "class_1": _field("Mark for class I", "Ⅰの欄（○印）"),
    "class_2": _field("Mark for class II", "Ⅱの欄（○印）"),
    "class_3": _field("Mark for class III", "Ⅲの欄（○印）"),
    "class_4": _field("Mark for class IV", "Ⅳの欄（○印）"),
    "remarks": _field(
        "Inspector's remarks", "所見",
        "(?:点検|総合)?所見等?(?:任意)?|(?:inspectors?)?(?:remarks?|comments?|observations?)",
        "(?:主な)?(?:損傷|変状)の?(?:状況|概要|内容)|主な(?:損傷|変状)|特記事項", several=True,
    ),
    "emergency_route": _field(
        "Emergency route", "緊急輸送道路",
        "(?:当該道路)?緊急輸送道?路(?:の?指定)?(?:の?有無|区分)?", "emergency(?:transport)?route",
    ),
    "detour": _field(
        "Has a detour", "代替路の有無", "(?:代替|迂回|う回)道?路(?:の?有無)?|(?:has)?detour",
    ),
    "beneath": _field(
        "What lies beneath", "路下条件",
        "(?:路下|桁下|橋下)(?:条件|状況)|交差(?:物件?|条件|施設)名?|beneath|featurecrossed|crosses",
    ),
    "over_railway": _field("Over a railway", "跨線橋", "跨線橋|こ線橋|道路橋下状況鉄道"),
    "over_road": _field("Over a road", "跨道橋", "跨道橋|こ道橋|道路橋下状況道路緊急輸送路"),
    "river": _field("River", "河川名", "(?:交差)?河川(?:等の?)?名称?|river(?:name)?"),
    "utilities": _field("Utilities carried", "占用物件", "(?:占用|添架)物件?(?:名称)?|utilities"),
    "restriction": _field(
        "Traffic restriction", "通行規制",
        "通行(?:規制|制限)(?:規制)?(?:内容|状況|の?有無)?|restriction"
    ),
    "work_status": _field(
        "State of repair work", "措置状況",
        f"{_WORK}の?(?:実施|着手|進捗)?状況|tenkensyuzensochijoukyou|(?:work|repair)status",
    ),
    "work": _field("Repair work", "対策内容", f"主?な?{_WORK}の?(?:内容|工法|概要)"),
    "work_year": _field(
        "Year of the last repair", "補修年度",
        f"(?:最新|最終|直近|前回)の?{_WORK}(?:実施)?{_WHEN}|{_WORK}(?:完了|実施|済){_WHEN}",
        "(?:year(?:of)?)?(?:last)?repair(?:ed|year)",
    ),
    "work_planned_year": _field(
        "Year of planned repair", "補修予定年度",
        f"{_WORK}(?:実施|着手)?(?:予定|計画){_WHEN}|{_WORK}の?{_WHEN}|plannedrepair(?:year)?",
        several=True,
    ),
    "next_inspection_year": _field(
        "Year of the next inspection", "次回点検年度",
        f"次回の?(?:定期)?点検(?:予定)?(?:{_WHEN})?|点検予定{_WHEN}|nextinspection(?:year|date)?",
    ),
    "removed": _field(
        "Removed from the register", "削除・廃止",
        "作業内容フラグ区分|(?:削除|廃止|撤去)(?:フラグ|済み?)?|removed"
    ),
}
# fmt: on
CLASS_MARKS = ("class_1", "class_2", "class_3", "class_4")
# A group above a header that makes it a particular of something else.
_OTHER_SUBJECT = re.compile(
    "下|跨|終点|次回|前回|対策|補修|修繕|規制|耐震|移管|点検|損傷|ひび|桁|床版|橋台|橋脚|支承|歩道|"
    "crack|girder|slab|span|pier|mg\\d"
)
LEAF_ONLY = 10  # added to the rank of a header that matches only without its group


def plain_header(header: str) -> str:
    """Return a header without its case, spacing, brackets, footnote marks and repeat number."""
    text = re.sub(r"[※*]\s*\d*|[()\[\]【】]", "", normalise(header.partition(REPEAT_MARK)[0]))
    return header_key(text).replace("橋りょう", "橋梁").replace("巾", "幅")


@lru_cache(maxsize=4096)
def field_of(header: str) -> tuple[tuple[str, int], ...]:
    """Return the fields that a header may name, each with a rank: the lower, the surer."""
    header = header.partition(REPEAT_MARK)[0]
    stem = split_unit(header)[0]
    spellings = [(plain_header(header), 0), (plain_header(stem), 0)]
    *groups, leaf = re.split(r"[ _]", stem)
    if groups and not header.isascii() and not _OTHER_SUBJECT.search("".join(groups).lower()):
        spellings.append((plain_header(leaf), LEAF_ONLY))
    for key, penalty in spellings:
        found = {
            name: rank + penalty
            for name, field in FIELDS.items()
            for rank, pattern in reversed(list(enumerate(field.patterns)))
            if re.fullmatch(pattern, key)
        }
        if found:
            return tuple(found.items())
    return ()
