"""The survey scale, and the long or repeated wording of the learning report."""

from spansage.engine.text import Text

SCALE = Text(
    "From 0 to 100: 0-19 danger, 20-39 slight danger, 40-59 moderate, 60-79 fairly safe, "
    "80-100 safe. Leave blank what you cannot judge.",
    "0〜100点で評価します。0〜19：危険、20〜39：やや危険、40〜59：中程度、60〜79：ほぼ健全、"
    "80〜100：健全。判断できない項目は空欄にしてください。",
)

TASKS = {
    "rules": Text("Fitting the rules", "ルールの調整"),
    "first knowledge": Text("First knowledge", "初期知識の獲得"),
    "refinement": Text("Refinement", "知識の洗練"),
}


def subtitle(scores: int, classes: int) -> Text:
    """Return the report's subtitle, with fields for `kb`, `bridges` and `files`."""
    given = Text(f"{scores:,} scores", f"{scores:,}件の評点")
    if classes:
        classed = Text(f"{classes:,} classes", f"{classes:,}件の判定区分")
        given = given + Text(" and ", "と") + classed if scores else classed
    return Text(
        f"{{kb}}: {given.en} of {{bridges:,}} bridges, from {{files}}",
        f"{{kb}}：{{files}} の{{bridges:,}}橋、{given.ja}による",
    )


HELD_OUT_OF_RULES = Text(
    "On {held} bridges held out of training, the mean absolute error went from {before:.1f} points "
    "to {rules:.1f} with the updated rules.",
    "学習に用いなかった{held}橋での平均絶対誤差は、学習前が{before:.1f}点、更新後のルールが{rules:.1f}点です。",
)
HELD_OUT = Text(
    "On {held} bridges held out of training, the mean absolute error went from {before:.1f} points "
    "to {rules:.1f} with the updated rules, and {neuro:.1f} with the neuro-fuzzy model.",
    "学習に用いなかった{held}橋での平均絶対誤差は、学習前が{before:.1f}点、"
    "更新後のルールが{rules:.1f}点、"
    "ニューロ・ファジィモデルが{neuro:.1f}点です。",
)
WORSE = Text(
    "The held-out error got worse: from {before:.2f} points to {after:.2f} with {what}.",
    "学習に用いなかった橋での誤差が悪化しました。{what}で{before:.2f}点から{after:.2f}点に増えています。",
)
THE_MODEL = Text("the neuro-fuzzy model", "ニューロ・ファジィモデル")
TOO_FEW = Text(
    "There are too few bridges to hold any out ({bridges}; it takes {needed}). The errors below "
    "are on the bridges that were trained on: they show the fit, not how other bridges will fare.",
    "橋の数が少なく（{bridges}橋、必要数は{needed}橋）、検証用に取り分けることができません。"
    "以下の誤差は学習に用いた橋での値であり、他の橋での精度を示すものではありません。",
)
MILDER = Text(
    "The new rules give a milder class to {bridges} of the teachers' cases and {own} of the "
    "knowledge base's own test cases. An engineer must accept each before the rules are used.",
    "新しいルールでは、教師データの{bridges}件と知識ベースのテストケース{own}件で判定区分が軽くなります。"
    "使用する前に、技術者が1件ずつ確認してください。",
)
NO_SCORE_HELD_OUT = Text(
    "No bridge with a score was held out of training, so the fit to the scores is not tested.",
    "評点のある橋が検証用に含まれなかったため、評点への適合は検証していません。",
)
MILDER_MEMBERS = Text(
    "In the teachers' cases, {members} members and {bridges} whole bridges get a milder class.",
    "教師データのうち、判定区分が軽くなるのは{members}部材と、橋全体では{bridges}橋です。",
)
FAILING = Text(
    "The new rules fail {count} of the knowledge base's own test cases; see spansage test.",
    "新しいルールでは、知識ベースのテストケース{count}件が不合格になります。"
    "spansage test で確認してください。",
)
CHECK_ERROR = Text(
    "The new rules fail spansage check at {file}:{line}: {message}",
    "新しいルールは spansage check に合格しません（{file}:{line}）：{message}",
)

HOW_MEASURED = Text(
    "Mean absolute error against the teachers' mean, in points out of 100. The experts' scatter "
    "is that of one expert from the mean of the others.",
    "教師の平均点との差の絶対値の平均（100点満点）です。専門家のばらつきは、"
    "ある専門家と他の専門家の平均点との差です。",
)
THEN_ALL = Text(
    "These figures are from a trial without the held-out bridges. The rules and the model were "
    "then trained on all the bridges.",
    "これらは検証用の橋を除いて学習した場合の値です。その後、すべての橋を用いてルールとモデルを学習しました。",
)
GOAL = Text("Goal", "評価項目")
CASES = Text("Cases", "事例数")
BEFORE = Text("Before", "学習前")
RULES = Text("Updated rules", "更新後のルール")
MODEL = Text("Neuro-fuzzy", "ニューロ・ファジィ")
SCATTER = Text("Experts' scatter", "専門家のばらつき")
DISTANCES = Text(
    "Distance between the five grades and the teachers' (0 equal, 1 nothing in common)",
    "5段階評価と教師データとの距離（0は一致、1は共通部分なし）",
)
AGREEMENT = Text("Scores against the teachers'", "教師の評点との比較")
TEACHERS_SCORE = Text("Teachers' mean", "教師の平均点")

OWN_CASES = Text("The knowledge base's own test cases", "知識ベースのテストケース")
NEW_FAILURES = Text("Test cases that now fail", "不合格になったテストケース")
CASE = Text("Case", "事例")
CHANGE = Text("Change", "変化")
NO_CLASS = Text("no class", "判定なし")
DECIDED_BY = Text("Rule behind the severer class", "重い方の区分の根拠ルール")
PLACE = Text("Place", "記載箇所")
FAILURE = Text("Failure", "内容")

NO_CONTRADICTIONS = Text(
    "No expert or case was found to contradict the rest.",
    "他と矛盾する専門家や事例は見つかりませんでした。",
)
OUTLIER_EXPERT = Text(
    "The expert {name} is {gap:.0f} points from the others, and was weighed down to {weight:.1%}.",
    "専門家 {name} の評点は他と{gap:.0f}点離れているため、重みを{weight:.1%}に下げました。",
)
OUTLIER_CASES = Text(
    "Cases that the fitted rules still miss by far, and that were weighed down. Look again at any "
    "that was scored under the rules: its teachers may have seen something that the facts lack.",
    "調整後のルールとも大きく食い違うため、重みを下げた事例です。ルールより低く評価された事例は、"
    "入力項目にない損傷を教師が見ている可能性があるため、再確認してください。",
)
EXPERTS = Text("All experts", "専門家の一覧")
EXPERT = Text("Expert", "専門家")
BIAS = Text("Mean difference", "他との差（平均）")
GAP = Text("RMS difference", "他との差（二乗平均平方根）")

MOVE_COUNT = Text(
    "{count} rules or tables moved. The evidence is the number of judged cases that a rule took "
    "part in, each by its weight. One with none moved only to stay in order with its neighbours.",
    "{count}件のルール・表が変更されました。根拠は、そのルールが関与した事例の数（関与の割合で按分）です。"
    "根拠が0のものは、前後のルールとの順序を保つためだけに変更されています。",
)
SHARED = Text(" (shared with {count} other goals)", "（他の{count}項目と共通）")
SHARED_TERMS = Text(" (shared with {count} other facts)", "（他の{count}項目と共通）")
RULE = Text("Rule or table", "ルール・表")
MORE_CERTAIN = Text(
    "{confirmed} confirmed diagnoses made {count} rules of the neuro-fuzzy model more certain.",
    "確定した診断{confirmed}件により、ニューロ・ファジィモデルの{count}件のルールの確かさが上がりました。",
)
AND_MORE = Text(
    "And {count:,} more, in the HTML or JSON report.",
    "ほか{count:,}件は HTML または JSON のレポートにあります。",
)
