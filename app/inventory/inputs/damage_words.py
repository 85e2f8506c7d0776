"""The words by which a header or a remark is seen to be about damage.

They err towards doubt: a false alarm only withholds the mildest class, and says why.
"""

import re

import polars as pl

from spansage.engine.reading.numbers import normalise

_DAMAGE_JA = (
    "ひび|ヒビ|割れ|クラック|亀裂|き裂|剥離|剝離|はく離|剥落|はく落|鉄筋露出|露筋|露出|うき|浮き|"
    "漏水|遊離石灰|エフロ|抜け?落|腐食|腐蝕|錆|さび|サビ|損傷|変状|劣化|異常|異音|欠損|欠落|破損|"
    "破断|座屈|変形|たわみ|沈下|傾斜|傾き|洗掘|陥没|段差|ずれ|ズレ|ゆるみ|緩み|脱落|落下|崩|落橋|"
    "空洞|豆板|ジャンカ|土砂化|塩害|凍害|アルカリ骨材|ASR|火災|衝突|被災|危険|緊急|至急|通行止|"
    "通行規制|重量制限|要補修|要対策|要修繕|穴|折れ"
)
_DAMAGE_EN = (
    r"crack(?:s|ed|ing)?|spall\w*|delam\w*|corro[ds]\w*|rust(?:s|ed|ing|y)?|leak\w*|"
    r"effloresc\w*|damage[ds]?|defect\w*|deteriorat\w*|distress\w*|deform\w*|deflect\w*|"
    r"sag(?:s|ged|ging)?|settle(?:d|ment|ments)|scour\w*|undermin\w*|ero(?:ded|sion)|tilt\w*|"
    r"buckl(?:ed|ing)|fractur\w*|ruptur\w*|broken|fail(?:s|ed|ing|ure)|collaps\w*|exposed|"
    r"(?:pot)?holes?|voids?|honeycomb\w*|crush\w*|crumbl\w*|section loss|loose|fallen|fall-?out|"
    r"struck|unsafe|danger\w*|urgent\w*|emergency|critical|severe\w*|poor|closed|"
    r"(?:weight|load) (?:limit|restriction)|needs? repair\w*|repairs? (?:needed|required)"
)
# Not \b, which finds no boundary between Japanese and English.
_DAMAGE = rf"(?i){_DAMAGE_JA}|(?:^|[^a-z])(?:{_DAMAGE_EN})(?:$|[^a-z])"
_DENIED = (
    rf"(?i)(?:(?:{_DAMAGE_JA})(?:われ|割れ?|ち|び|め)?[・、や]?)+(?:等|など)?[はも]?(?:特に)?"
    r"(?:なし|無し|ない|無い|無$|見られない|認められない)|"
    rf"\b(?:no|without|free of) (?:(?:visible|significant|signs? of) )*(?:{_DAMAGE_EN})\b"
    rf"(?: or (?:{_DAMAGE_EN})\b)*"
)
# Terms that hold a word for damage, but describe a road or a design.
_NOT_DAMAGE = (
    "(?i)緊急輸送|沈下橋|落橋防止|塩害(?:の影響)?地域|emergency (?:route|vehicle|contact)|"
    "fracture[ -]critical"
)
_JUDGEMENT = re.compile(
    r"せん断|曲げ|判定|健全|診断|評価|評点|状態|状況|対策区分|措置|点検結果|ランク|石灰|塩化物|塩分|中性化|"
    r"(?<![a-z])(?:condition|rating|grade|severity|shear|flexur\w*|lime|chlorides?|carbonation|"
    r"rebar|findings?|cs ?[1-4])(?![a-z])"
)
_MEMBER = re.compile(
    r"桁|床版|床板|支承|橋台|橋脚|上部|下部|基礎|伸縮|高欄|地覆|舗装|定着|鉄筋|"
    r"(?<![a-z])(?:girder|beam|slab|deck|bearing|pier|abutment|foundation|joint|soffit|"
    r"anchorage|tendon|superstructure|substructure)s?(?![a-z])"
)
_DESCRIPTION = re.compile(
    r"形式|型式|種|材料|材質|数|長|幅員|高さ|桁高|厚|面積|間隔|径|番号|年|桁下|"
    r"(?<![a-z])(?:type|material|count|number|no|length|height|depth|thickness|area|spacing|"
    r"diameter|year|date|id)(?![a-z])"
)
_PLACE_OR_PERSON = re.compile(
    r"路線|河川|所在|住所|地名|地区|市町村|都道府県|事務所|者名?$|会社|(?:橋|橋梁|施設)名|"
    r"フリガナ|ふりがな|カナ|(?<![a-z])(?:route|street|river|creek|crossing|crosses|address|"
    r"county|city|town|district|owner|agency|inspector|name)(?![a-z])"
)
_ADMINISTRATION = re.compile(
    r"次回|予定|調査年|(?<![a-z])(?:next|planned|page)(?![a-z])|design load|"
    r"inspection (?:type|method|interval|frequency|team|cost)"
)
_STRUCTURE = re.compile(
    r"^(?:(?:橋梁?|上部工?|主桁|桁|構造|使用|主要)[\s(]*)*(?:形式|型式|種別|種類|材料|材質|構造)|"
    r"^(?:(?:bridge|structure|superstructure|span|girder|main) )*(?:type|material|kind)s?$"
)
_OTHER_MATERIAL = r"(?i)鋼(?:$|[^材線棒])|メタル|木橋|木造|石橋|石造|steel|iron|timber|wood|masonry"
_REMARKS = re.compile(r"備考|所見|特記|摘要|メモ|コメント|remark|comment|note|observation")
NOTHING_FOUND = ("なし", "無し", "無", "ない", "none", "nil")


def _words(header: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", normalise(header)).casefold()


def header_names_damage(header: str) -> bool:
    """Return whether a header names a kind of damage."""
    return bool(re.search(_DAMAGE, re.sub(_NOT_DAMAGE, " ", _words(header))))


def header_judges_condition(header: str) -> bool:
    """Return whether a header names a rating, or a member and not its size or kind."""
    words = _words(header)
    return bool(_JUDGEMENT.search(words) or _MEMBER.search(words)) and not _DESCRIPTION.search(
        _JUDGEMENT.sub("", words)
    )


def header_names_place(header: str) -> bool:
    """Return whether a column holds names of places or people, which may contain any word."""
    return bool(_PLACE_OR_PERSON.search(_words(header))) and not header_is_remarks(header)


def header_is_administrative(header: str) -> bool:
    """Return whether a header is about plans or paperwork, however like a fact's name it is."""
    return bool(_ADMINISTRATION.search(_words(header)))


def header_names_structure(header: str) -> bool:
    """Return whether a column gives the kind of superstructure, and so perhaps its material."""
    return bool(_STRUCTURE.search(_words(header)))


def mention_other_material(texts: pl.Series) -> pl.Series:
    """Return, for each text, whether it names a material other than concrete."""
    return texts.str.contains(_OTHER_MATERIAL).fill_null(False)


def header_is_remarks(header: str) -> bool:
    """Return whether a header announces free remarks."""
    return bool(_REMARKS.search(_words(header)))


def mention_damage(texts: pl.Series) -> pl.Series:
    """Return, for each text, whether it mentions damage, other than to deny it."""
    rest = texts.str.replace_all(_DENIED, " ").str.replace_all(_NOT_DAMAGE, " ")
    return rest.str.contains(_DAMAGE).fill_null(False)
