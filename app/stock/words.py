"""The words of the stock: the names of its columns and particulars."""

from spansage.engine.text import Text

LABELS = {
    "id": Text("Number", "番号"),
    "owner_id": Text("Owner's id", "管理番号"),
    "name": Text("Name", "橋梁名"),
    "location": Text("Location", "所在地"),
    "facility_id": Text("Facility id", "施設ID"),
    "kana": Text("Reading", "フリガナ"),
    "route": Text("Route", "路線名"),
    "road_type": Text("Type of road", "道路種別"),
    "owner": Text("Owner", "管理者"),
    "office": Text("Office", "管理事務所"),
    "inspector": Text("Inspector", "点検者"),
    "latitude": Text("Latitude", "緯度"),
    "longitude": Text("Longitude", "経度"),
    "year_built": Text("Year built", "架設年"),
    "length_m": Text("Length, m", "橋長（m）"),
    "width_m": Text("Width, m", "幅員（m）"),
    "area_m2": Text("Deck area, m²", "橋面積（m²）"),
    "spans": Text("Spans", "径間数"),
    "material": Text("Material", "橋種"),
    "form": Text("Form", "橋梁形式"),
    "beneath": Text("What lies beneath", "路下条件"),
    "material_text": Text("Material, as listed", "橋種（台帳の記載）"),
    "form_text": Text("Form, as listed", "橋梁形式（台帳の記載）"),
    "beneath_text": Text("What lies beneath, as listed", "路下条件（台帳の記載）"),
    "substructure_text": Text("Substructure", "下部構造形式"),
    "foundation_text": Text("Foundation", "基礎形式"),
    "utilities": Text("Utilities", "占用物件"),
    "emergency_route": Text("Emergency route", "緊急輸送道路"),
    "emergency_route_text": Text("Emergency route, as listed", "緊急輸送道路の区分"),
    "detour": Text("Has a detour", "代替路"),
    "restriction": Text("Traffic restriction", "通行規制"),
    "work_status": Text("Work, by the register", "措置状況（台帳）"),
    "work_text": Text("Kind of work", "措置の内容"),
    "work_planned_year": Text("Work planned for", "措置予定年度"),
    "next_inspection_year": Text("Inspection planned for", "点検予定年度"),
    "class": Text("Present class", "現在の判定区分"),
    "is_lower_bound": Text("It may be worse", "より重い可能性"),
    "source": Text("Source of the class", "判定の根拠"),
    "inspected_on": Text("Inspected", "点検時期"),
    "next_inspection": Text("Inspect by", "点検期限"),
    "work_due": Text("Work due by", "措置期限"),
    "work_done": Text("Work done since", "判定後の措置"),
    "action": Text("Next action", "次の対応"),
    "action_due": Text("Date of the next action", "次の対応の期日"),
    "at_once": Text("At once", "直ちに対応"),
    "importance": Text("Importance", "重要度"),
    "listing": Text("In the latest register", "最新の台帳"),
    "remarks_class": Text("Class by the remarks", "所見からの判定区分"),
    "severe_probability": Text("Probability of III or IV", "Ⅲ・Ⅳである確率"),
}
VALUES = {
    "work_status": {
        "none": Text("not started", "未着手"),
        "planned": Text("planned", "計画あり"),
        "started": Text("started", "着手済み"),
        "done": Text("done", "完了"),
    },
    "listing": {
        "listed": Text("listed", "掲載"),
        "missing": Text("not in the latest register", "最新の台帳に記載なし"),
        "removed": Text("marked as removed", "台帳で削除"),
    },
    "source": {
        "record": Text("register", "台帳"),
        "inspection": Text("inspection", "点検"),
        "earlier_state": Text("inspection, before a change", "変更前の点検"),
        "decision": Text("engineer's decision", "技術者の判断"),
        "study": Text("study", "解析"),
    },
}
YES_NO = {True: Text("yes", "有"), False: Text("no", "無")}
CLASSES = {
    "IV": Text("Emergency action", "緊急措置段階"),
    "III": Text("Early action", "早期措置段階"),
    "II": Text("Preventive maintenance", "予防保全段階"),
    "I": Text("Sound", "健全"),
    "none": Text("No class", "未判定"),
}
COUNTS = {
    "new": Text("New", "新規"),
    "changed": Text("Changed", "変更"),
    "gone": Text("Gone", "除外"),
    "unchanged": Text("Unchanged", "変更なし"),
}
THIS_YEAR = Text("What must I do this year?", "今年度に行うこと")
FISCAL_YEAR = Text("Fiscal year {year}, to {end}", "{year}年度（{end} まで）")
MOST_PRESSING = Text("The most pressing", "優先度の高い橋梁")
NO_CHANGE = Text("This register changes nothing.", "この台帳による変更はありません。")
UNDONE = Text(
    "The import is undone. Bridges deleted: {deleted:,}; put back as they were: {restored:,};"
    " kept, because someone has worked on them: {kept:,}.",
    "取込を取り消しました。削除 {deleted:,}橋、"
    "元に戻した橋梁 {restored:,}橋、作業の記録があるため残した橋梁 {kept:,}橋。",
)
