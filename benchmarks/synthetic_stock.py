"""A synthetic owner's list, in the columns of an xROAD export. No bridge in it exists."""

import csv
import random
from pathlib import Path

HEADERS = (
    *("作業用番号", "施設名", "路線名", "道路管理者_管理事務所名", "行政区域_市区町村名"),
    *("起点側位置_緯度", "起点側位置_経度", "架設年度_西暦", "橋長(m)", "幅員(m)", "径間数"),
    *("上部工（使用材料）", "上部工（構造形式）", "当該道路_緊急輸送路", "代替路の有無"),
    *("点検記録_点検実施年月", "点検記録_判定区分", "所見等(任意)"),
)
REMARKS = {
    "Ⅰ": ["", "目立った損傷は見られない。"],
    "Ⅱ": [
        "床版に漏水・遊離石灰が見られる。",
        "橋台にひびわれが見られる。",
        "主桁に剥離が見られる。",
    ],
    "Ⅲ": ["主桁に著しい鉄筋露出が見られる。", "橋台に著しい洗掘が見られる。"],
    "Ⅳ": ["床版に抜け落ちが生じている。"],
}
CLASS_WEIGHTS = (32, 55, 12.6, 0.4)
NAME_PARTS = ("上下東西南北新本中大小", "川沢谷田原松桜柳宮山石瀬")


def write_list(path: Path, count: int, last_year: int, seed: int = 0) -> None:
    """Write `count` bridges along some rivers, each inspected in the five years to `last_year`."""
    fixed, found = random.Random(seed), random.Random(seed + last_year)
    rivers = [
        (fixed.uniform(35.6, 36.6), fixed.uniform(137.4, 138.6), fixed.gauss(0, 0.2))
        for _ in range(max(8, count // 200))
    ]
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(HEADERS)
        for number in range(1, count + 1):
            class_ = found.choices(list(REMARKS), CLASS_WEIGHTS)[0]
            month = f"{last_year - (last_year - number) % 5}{found.randint(5, 12):02}"
            particulars = _particulars(number, rivers, fixed)
            rows.writerow([*particulars, month, class_, found.choice(REMARKS[class_])])


def _particulars(
    number: int, rivers: list[tuple[float, float, float]], draw: random.Random
) -> list[object]:
    river, along = draw.randrange(len(rivers)), draw.uniform(-1, 1)
    north, east, slope = rivers[river]
    length = round(2 + draw.lognormvariate(2, 0.9), 1)
    return [
        f"S-{number:05}",
        "".join(map(draw.choice, NAME_PARTS)) + "橋",
        f"見本{river + 1}号線",
        f"第{river % 4 + 1}事務所",
        "見本町",
        round(north + slope * along + draw.gauss(0, 0.01), 5),
        round(east + 0.2 * along + draw.gauss(0, 0.01), 5),
        draw.randint(1950, 2012),
        length,
        round(draw.uniform(4, 12), 1),
        1 + int(length // 30),
        draw.choice(("RC橋", "RC橋", "PC橋", "鋼橋")) if length > 8 else "RC橋",
        "桁橋" if length > 8 else "床版橋",
        draw.choice(("一次", "指定無し", "指定無し", "指定無し")),
        draw.choice(("有", "有", "無")),
    ]
