"""The words of the cycle."""

from spansage.consultation.dates import PartialDate
from spansage.engine.text import Text
from spansage.storage.stock.records import FISCAL

TITLE = Text("Maintenance cycle", "維持管理サイクル")
NEXT = Text("Next action", "次の対応")
THEN = Text("Also due", "その他の対応と予定")
ALSO_NOW = Text("Also now: ", "あわせて直ちに：")
SO_FAR = Text("So far", "これまでの経過")
AS_OF = Text("{name}, as of {today}", "{name}（{today} 現在）")

AT_ONCE = Text("At once", "直ちに")
AT_ONCE_SINCE = Text("At once (since {when})", "直ちに（{when}〜）")
BY = Text("By {when}", "{when}まで")
BEGIN = Text("Begin now, finish by {when}", "早期に着手し、{when}までに完了")
OVERDUE = Text("Overdue (due {when})", "期限超過（期限 {when}）")
BY_AGE = Text("By age {age}", "橋齢{age}年まで")
NO_DATE = Text("No date: give the year of inspection", "期限不明（点検年を入力してください）")
UNDATED = Text("Undated", "時期不明")

INSPECTION = Text("Visual inspection", "目視点検")
RECORDED = Text("Inspection in the register", "定期点検（台帳）")
NOT_A_CLASS = Text("The register says {text}.", "台帳の記載は {text} です。")
RATING = Text(
    "The lowest condition rating is {rating}, which is taken as this class.",
    "最も低い状態評価（NBI）は {rating} であり、この判定区分とみなします。",
)
CONFIRMED = Text("Confirmed by an author. {by}", "編集者が承認しました。{by}")
CARBONATION = Text("Carbonation test and forecast", "中性化試験と予測")
TEST_YEAR = Text("That puts the load test in {year}.", "載荷試験の時期は{year}年です。")
TEST_RESULTS = Text("Test results", "試験結果")
IDENTIFIED = Text("Load test: identification", "載荷試験：剛性の同定")
UPDATED = Text("Forecast updated by the test", "試験結果による予測の更新")
DECISIONS = {
    "confirmed": Text("Confirmed by {by}", "{by}が診断を承認"),
    "corrected": Text("Corrected by {by}", "{by}が診断を修正"),
}
OUTDATED = Text("The inspection has changed since.", "この後、診断の内容が変更されています。")
CAVEATS = Text(
    "Warnings: {warnings}; assumed inputs: {assumed}. See the report.",
    "注意 {warnings}件、仮定した入力 {assumed}件。報告書を確認してください。",
)
STATUSES = {
    "waiting": Text("waiting", "実行待ち"),
    "running": Text("running", "実行中"),
    "finished": Text("finished", "完了"),
    "failed": Text("failed", "失敗"),
    "interrupted": Text("interrupted", "中断"),
    "superseded": Text("not in use", "不使用"),
}

FUTURE = Text("This date is in the future.", "未来の日付です。")
REDATED = Text(
    "Date corrected: {subject} {name}, from {old} to {new}",
    "日付の訂正：{subject} {name}（{old} → {new}）",
)
DELETED = Text("Deleted: {subject} {name} of {old}", "削除：{subject} {name}（{old}）")
SUBJECTS = {
    "inspection": Text("inspection", "点検"),
    "study": Text("study", "解析"),
    "work": Text("work", "措置"),
}
SPAN_STATUS = Text("The span's present status", "この径間の現在の判定")
BRIDGE_STATUS = Text("The bridge's present status", "この橋梁の現在の判定")
GOVERNED_BY = Text("Governing member: {id}.", "判定を決めた部材：{id}。")

# Which record gives a span its class.
BASES = {
    "inspection": Text(
        "{verdict}, by inspection #{number} ({when}).",
        "{verdict}。診断 #{number}（{when}）によります。",
    ),
    "earlier_state": Text(
        "{verdict}, by inspection #{number} ({when}) before it was changed. It stands until an "
        "author confirms or corrects it, or until a later full inspection.",
        "{verdict}。変更前の診断 #{number}（{when}）によります。"
        "上位の技術者がその診断を承認・修正するか、その後の点検で判定が確定するまで有効です。",
    ),
    "decision": Text(
        "{verdict}, by an engineer's decision on inspection #{number} ({when}).",
        "{verdict}。診断 #{number}（{when}）に対する技術者の判断によります。",
    ),
    "record": Text(
        "{verdict}, by the register ({when}).",
        "{verdict}。台帳（{when}）によります。",
    ),
    "study": Text("{verdict}, by a study ({when}).", "{verdict}。解析（{when}）によります。"),
}

# What to do, and why.
ACTIONS = {
    "correct_date": (
        Text("Correct a date in the future", "未来の日付を訂正する"),
        Text(
            "A record is dated {dates}. What it found counts, but it lifts nothing.",
            "{dates} の日付の記録があります。"
            "その所見は判定に含めますが、判定や措置の解除には用いません。",
        ),
    ),
    "keep_restriction": (
        Text("Keep the weight limit", "重量制限を継続する"),
        Text(
            "The tested β is below its limit of {limit:.2f}, and no strengthening has followed.",
            "試験によるβが限界値{limit:.2f}を下回っており、その後の補強は記録されていません。",
        ),
    ),
    "test_work": (
        Text("Test the span after its strengthening", "補強後の試験を行う"),
        Text(
            "{verdict}. This class stands until a new test is followed by a full inspection or "
            "an engineer's decision.",
            "{verdict}。再試験の後、点検で判定が確定するか技術者が判断するまで、この判定区分が有効です。",
        ),
    ),
    "emergency": (
        Text("Take emergency action", "緊急措置を行う"),
        Text(
            "{verdict}. Restrict or close the bridge until it is made safe.",
            "{verdict}。安全が確保されるまで、通行規制または通行止めとしてください。",
        ),
    ),
    "repair": (
        Text("Repair or strengthen", "補修・補強などの措置を行う"),
        Text(
            "{verdict}. Act early, and within {period} of the finding at the latest.",
            "{verdict}。早期に、遅くとも判定から{period}以内に措置してください。",
        ),
    ),
    "restrict": (
        Text("Limit the weight of vehicles", "車両重量を制限する"),
        Text(
            "The tested β is below its limit of {limit:.2f}.",
            "試験によるβが限界値{limit:.2f}を下回っています。",
        ),
    ),
    "prevent": (
        Text("Do preventive work", "予防保全を行う"),
        Text(
            "{verdict}. It is advisable within {period}.",
            "{verdict}。{period}以内の措置が望まれます。",
        ),
    ),
    "inspect_work": (
        Text("Inspect the span after its repair", "措置後の点検を行う"),
        Text(
            "{verdict}. This class stands until a new inspection gives a full verdict.",
            "{verdict}。新たな点検で判定が確定するまで、この判定区分が有効です。",
        ),
    ),
    "first_inspection": (
        Text("Inspect the span", "点検を行う"),
        Text("No inspection is recorded.", "点検の記録がありません。"),
    ),
    "complete_inspection": (
        Text("Complete the inspection", "点検を完了する"),
        Text(
            "Too little is known for a full verdict. The result lists what is missing.",
            "判定の確定に必要な情報が不足しています。不足している項目は診断結果に示されます。",
        ),
    ),
    "find_class": (
        Text("Find its class, or inspect it", "判定区分を確認するか、点検を行う"),
        Text(
            "The register gives no class from I to IV for its latest inspection.",
            "台帳に、最新の点検の判定区分（Ⅰ〜Ⅳ）がありません。",
        ),
    ),
    "classify": (
        Text("Have an engineer give the class", "技術者が判定を行う"),
        Text("{cause}"),
    ),
    "periodic_inspection": (
        Text("Periodic inspection", "定期点検"),
        Text(
            "A close visual inspection is due at least once in {years} years.",
            "{years}年に1回以上、近接目視による点検を行います。",
        ),
    ),
    "mend_study": (
        Text("Run {name} again", "{name} を再実行する"),
        Text(
            "It gave no result, so what it would show is not in the class.",
            "解析結果が得られていないため、判定に反映されていません。",
        ),
    ),
    "await_studies": (
        Text("See what the studies give", "解析結果を確認する"),
        Text(
            "Some have not finished, and may yet raise the class.",
            "未完了の解析があり、結果によっては判定区分が重くなります。",
        ),
    ),
    "carbonation_test": (
        Text("Measure carbonation", "中性化深さを測定する"),
        Text(
            "With the age, it gives a forecast of β and the date of the load test.",
            "橋齢とあわせて、βの予測と載荷試験の時期が得られます。",
        ),
    ),
    "give_age": (
        Text("Give the age of the bridge", "橋齢を入力する"),
        Text(
            "Carbonation gives a forecast only with an age of a year or more.",
            "中性化による予測には橋齢（1年以上）が必要です。",
        ),
    ),
    "load_test": (
        Text("Load test and cores", "載荷試験とコア試験を行う"),
        Text(
            "By the forecast from carbonation, there is then a real chance that β is at its limit.",
            "中性化による予測では、この時期からβが限界値に達するおそれが無視できなくなります。",
        ),
    ),
    "find_beta": (
        Text("Work out β from the load test", "載荷試験の結果からβを求める"),
        Text(
            "The stiffness is known. Add a safety study.",
            "剛性は得られています。安全性指標の解析を追加してください。",
        ),
    ),
    "update_forecast": (
        Text("Update the forecast", "予測を更新する"),
        Text(
            "β has been tested. Add an ageing study with a test in bending and shear.",
            "βが得られています。曲げとせん断の試験結果を含む経年劣化予測の解析を追加してください。",
        ),
    ),
    "plan": (
        Text("Plan strengthening or replacement", "補強または架替えを計画する"),
        Text(
            "Begin {years} years before β reaches its limit, with a strengthening study.",
            "βが限界値に達する{years}年前から、補強計画の解析で検討してください。",
        ),
    ),
    "limit": (
        Text("Strengthen or replace", "補強または架替えを行う"),
        Text(
            "By the forecast after the test, β may then reach its limit.",
            "試験で更新した予測では、この時期にβが限界値に達するおそれがあります。",
        ),
    ),
    "strengthen": (
        Text("Strengthen with external cables", "外ケーブルで補強する"),
        Text(
            "The plan keeps the girders safe to its target age only if it is carried out in time.",
            "計画した時期までに補強すれば、目標供用年数まで安全性を確保できます。",
        ),
    ),
    "other_methods": (
        Text("Study other methods, or replacement", "他の工法または架替えを検討する"),
        Text(
            "No plan of external cables reaches the target age.",
            "外ケーブル補強では目標供用年数まで安全性を確保できません。",
        ),
    ),
    "test_again": (
        Text("Test the girders again", "主桁を再試験する"),
        Text(
            "The forecast, which does not count the work done since, puts β at its limit then.",
            "予測には試験後の工事が反映されておらず、その予測ではこの時期にβが限界値に達するおそれがあります。",
        ),
    ),
}
WHOLE_BRIDGE_TITLES = {
    "test_work": Text("Test the bridge after its strengthening", "補強後の試験を行う"),
    "inspect_work": Text("Inspect the bridge after its repair", "措置後の点検を行う"),
    "first_inspection": Text("Inspect the bridge", "点検を行う"),
}


def period(years: int) -> Text:
    """Word a number of years, with a small number spelled out in English."""
    small = dict(enumerate(("one", "two", "three", "four", "five"), 1))
    return Text(f"{small.get(years, years)} year{'s' * (years != 1)}", f"{years}年")


def dated(when: PartialDate | None) -> Text:
    """Word a date, a bare year, or the lack of both."""
    if when is None:
        return UNDATED
    return Text(str(when), str(when) if when.month else f"{when}年")


def recorded_date(when: str) -> Text:
    """Word the date of a record in an owner's list, which may be a fiscal year."""
    if when.startswith(FISCAL):
        return Text(when, f"{when.removeprefix(FISCAL)}年度")
    return dated(PartialDate.of(when) if when else None)
