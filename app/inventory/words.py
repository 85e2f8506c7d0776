"""The wording of a batch's results."""

from spansage.engine.text import Text

STATUSES = {
    "assessed": Text("Assessed", "判定済み"),
    "at_least": Text("At least this class", "この区分以上"),
    "recorded": Text("Only the recorded class", "点検記録の区分のみ"),
    "unknown": Text("Too little is known", "情報不足"),
    "out_of_scope": Text("Out of scope", "適用範囲外"),
    "error": Text("Row has an error", "入力エラー"),
    "not_a_bridge": Text("Not a bridge", "橋梁以外の行"),
}
COLUMNS = {
    "id": Text("Id", "橋梁ID"),
    "name": Text("Name", "橋梁名"),
    "class": Text("Class", "判定区分"),
    "status": Text("Status", "判定状況"),
    "rank": Text("Rank", "順位"),
    "reason": Text("Main reason", "主な理由"),
    "upper_bound": Text("Upper bound", "評価点は上限値"),
    "governing_member": Text("Governing member", "判定を決めた部材"),
    "likely_causes": Text("Likely causes", "推定原因"),
    "members": Text("Members", "部材"),
    "fuzziness": Text("Fuzziness", "不確かさ"),
    "recorded_class": Text("Recorded class", "一覧表の判定区分"),
    "recorded_text": Text("Recorded, but not a class", "区分として読めない記録"),
    "worst_class": Text("Worse of the two", "悪い方の区分"),
    "route": Text("Route", "路線名"),
    "office": Text("Office", "管理事務所"),
    "year_built": Text("Year built", "架設年"),
    "inspected_on": Text("Inspected", "点検時期"),
    "emergency_route": Text("Emergency route", "緊急輸送道路"),
    "detour": Text("Has a detour", "代替路"),
    "beneath": Text("Beneath", "路下条件"),
    "restriction": Text("Traffic restriction", "通行規制"),
    "work_status": Text("Repair work", "措置状況"),
    "remarks": Text("Inspector's remarks", "所見"),
    "warning": Text("Warning", "注意"),
    "note": Text("Note", "注記"),
    "error": Text("Error", "入力エラー"),
    "latitude": Text("Latitude", "緯度"),
    "longitude": Text("Longitude", "経度"),
    "file": Text("File", "ファイル"),
    "sheet": Text("Sheet", "シート"),
    "row": Text("Row", "行"),
    "kb": Text("Knowledge base", "知識ベース"),
}
UPPER_BOUND = Text(
    "The row has no full verdict, so its scores and actions are upper bounds: the truth may be "
    "worse.",
    "判定が確定していないため、この行の評価点と対策は上限であり、実際はより悪い可能性があります。",
)
RECORDED = Text("The table records class {name}.", "一覧表に判定区分 {name} と記録されています。")
RECORDED_WORSE = Text(
    "The table records class {recorded}, but its findings give {name}. Check both.",
    "一覧表の判定区分は {recorded} ですが、点検結果からの判定は {name} です。"
    "両方を確認してください。",
)
REMOVED = Text(
    "The list marks this bridge as removed from the owner's care.",
    "一覧表で削除（移管・廃止など）とされている橋梁です。",
)
WORK_STATUSES = {
    "none": Text("No work started", "未着手"),
    "planned": Text("Work planned", "措置予定"),
    "started": Text("Work started", "措置着手済み"),
    "done": Text("Work done", "措置完了"),
}
BENEATH = {
    "river": Text("Over water or land", "河川・水路等"),
    "footpath": Text("Over a path", "歩道等の上"),
    "road": Text("Over a road", "跨道橋"),
    "railway": Text("Over a railway", "跨線橋"),
}
NOT_A_CLASS = Text(
    "The column {column} holds {cell}, which is not a class.",
    "列{column}の{cell}は判定区分として読み取れません。",
)
REPEATED = Text("This id is repeated in {count} rows.", "同じIDが{count}行に重複しています。")
REPEATED_WORSE = Text(
    "This id is repeated in {count} rows, and {place} gives class {name}.",
    "同じIDが{count}行に重複しており、{place} の判定区分は {name} です。",
)
REPEATED_IN_DOUBT = Text(
    "This id is repeated in {count} rows, and {place} may be worse.",
    "同じIDが{count}行に重複しており、{place} はより悪い可能性があります。",
)
IN_FOOTNOTE = Text(
    "A footnote about damage names this bridge: {text}",
    "損傷に関する注記にこの橋梁の記載があります：{text}",
)
NOT_KNOWN = Text("Too little is known: {need}.", "情報が不足しています：{need}")
NOT_JUDGED = Text(
    "Some findings could not be judged; diagnose this bridge alone to see which.",
    "評価できない項目があります。この橋を個別に診断して確認してください。",
)
NOTHING_RAISED = Text("No rule raises the class.", "判定区分を上げるルールに該当しません。")
LOWEST_SCORE = Text("The lowest score is that of {goal}.", "最も低い評価は「{goal}」です。")
STUDY_FAILED = Text(
    "{study} failed, so its facts stay unknown: {cause}",
    "{study} の解析に失敗したため、解析による項目は不明のままです：{cause}",
)
