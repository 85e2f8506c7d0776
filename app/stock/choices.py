"""What a user can choose to see of the stock. This module is quick to import."""

from dataclasses import dataclass
from typing import Any, Literal
from urllib.parse import urlencode

from spansage.engine.text import Text

View = Literal[
    "all",
    "emergency",
    "weight_limit",
    "no_work",
    "work_overdue",
    "work_due",
    "inspection_overdue",
    "inspection_due",
    "after_work",
    "unknown",
    "doubted",
    "future_date",
    "gone",
    "out",
]
Sort = Literal[
    "priority",
    "name",
    "owner_id",
    "route",
    "class",
    "inspected",
    "next_inspection",
    "work_due",
    "year_built",
    "length",
]
ClassChoice = Literal["I", "II", "III", "IV", "none"]

MAX_SEARCH_LENGTH = 200
EXPORT_ENDINGS = (".csv", ".xlsx", ".geojson")
VIEWS: dict[View, Text] = {
    "all": Text("All bridges", "すべての橋梁"),
    "emergency": Text("Class IV: take emergency action", "判定区分Ⅳ：緊急措置が必要"),
    "weight_limit": Text("Limit the weight of vehicles", "車両重量の制限が必要"),
    "work_overdue": Text("Class III: repair is overdue", "判定区分Ⅲ：措置の期限を超過"),
    "work_due": Text("Class III: repair is due this year", "判定区分Ⅲ：今年度が措置の期限"),
    "no_work": Text("Class III with no work recorded", "判定区分Ⅲ：措置の記録なし"),
    "inspection_overdue": Text("Inspection is overdue", "定期点検の期限を超過"),
    "inspection_due": Text("Inspection is due this year", "今年度が定期点検の期限"),
    "after_work": Text("Repaired: inspect again", "措置済み：再点検が必要"),
    "unknown": Text("No full class, or no date", "判定または点検日が未確定"),
    "doubted": Text("Remarks suggest a worse class", "所見が判定区分より重い可能性"),
    "future_date": Text("A date is in the future", "未来の日付の記録あり"),
    "gone": Text("Gone from the register: check why", "台帳から除外：理由の確認が必要"),
    "out": Text("Retired", "管理対象外"),
}


@dataclass(frozen=True)
class StockSelection:
    """A view of the stock, narrowed by class, office and search words, and its order."""

    show: View = "all"
    classes: tuple[ClassChoice, ...] = ()
    office: str = ""
    q: str = ""
    sort: Sort = "priority"
    descending: bool = False

    def query(self, **changes: Any) -> str:
        """Return the query of a URL that makes this selection, with some changes."""
        chosen = vars(self) | changes
        classes = [("class", name) for name in chosen.pop("classes")]
        given = [
            (n, value) for n, value in chosen.items() if value != getattr(StockSelection, n, None)
        ]
        return urlencode(given + classes)
