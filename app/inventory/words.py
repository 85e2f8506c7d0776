"""The wording of a batch's results."""

from spansage.engine.text import Text

STATUSES = {
    "assessed": Text("Assessed", "判定済み"),
    "at_least": Text("At least this class", "この区分以上"),
    "unknown": Text("Too little is known", "情報不足"),
    "out_of_scope": Text("Out of scope", "適用範囲外"),
    "error": Text("Row has an error", "入力エラー"),
}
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
