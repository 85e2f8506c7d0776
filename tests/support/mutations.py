"""Ways to damage a valid file. Each takes its bytes and a seeded random generator."""

import io
import json
import re
import zipfile

ODD_TOKENS = [
    token.encode()
    for token in (
        *("", " ", "\t", "\n", "\r", "\0", "\ufeff", "\u2028", "'", '"', ",", ";", ":", "-", "#"),
        *("[]", "{}", "[[]]", "[1, 2]", "{a: 1}", "~", "true", "no", "*a", "&a", "!", "|", "?"),
        *("0", "-1", "1", "0.5", "1e308", "-1e308", "1e-320", "1e999", "nan", "inf", "9" * 30),
        *(
            "０．３",
            "1,200",
            "1-2",
            "S99",
            "昭和十十年",
            "3 kg",
            "1 m/0",
            "{x}",
            '"\\ud800"',
            "x" * 300,
        ),
    )
]
ODD_WORDS = [
    *("〃", "同上", "合計", "不明", "－", "○", "×", "Ⅴ", "Ⅱ～Ⅲ", "²", "①", "㉗", "٣", "　", "𠮷"),
    *("R0", "H99.13", "令和元年2月30日", "0000", "9999-12-31", "202313", "35°99′", "1e9mm", "-e"),
    *(
        "判定区分",
        "点検年度",
        "管理番号",
        "所見",
        "損傷",
        "部材",
        "主桁",
        "径間番号",
        "class",
        "row",
    ),
    *("^.*$", "*", "{0}", "%s", "（", "】", "ない", "。", "Mg01.", "0～99999", "9" * 5000),
]
ODD_VALUES = [None, True, 0, -1, 2**63, 10**400, 1e308, float("nan"), [], {}, [[1], 2], {"a": [1]}]
_TOKEN = re.compile(rb"[\w.\x80-\xff]+|\[[^\[\]\n]*\]|\{[^{}\n]*\}")
_XML_VALUE = re.compile(rb'(?<==")[^"]*(?=")|(?<=>)[^<>]+(?=</)')
_ODD_PLACES = [b"A0", b"XFD1048576", b"A1:XFD1048576", b"C9:A1", b"4294967295", b"../..", b"/"]


def mutate(data, rng, odd_tokens=ODD_TOKENS):
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        lines, tokens = data.splitlines(keepends=True), list(_TOKEN.finditer(data))
        if not tokens:
            break
        kind, at, line = rng.random(), rng.randrange(len(data)), rng.randrange(len(lines))
        if kind < 0.7:
            token = rng.choice(tokens)
            new = rng.choice(odd_tokens) if kind < 0.45 else rng.choice(tokens)[0]
            data = data[: token.start()] + new + data[token.end() :]
        elif kind < 0.9:
            lines[line : line + rng.choice([0, 1, 1, 3])] = rng.sample(lines, rng.choice([0, 1]))
            data = b"".join(lines)
        elif kind < 0.97:
            data = data[:at] + rng.randbytes(1) + data[at + 1 :]
        else:
            data = data[:at]
    return data


def mutate_table(data, rng):
    return mutate(data, rng, ODD_TOKENS + [word.encode() for word in ODD_WORDS])


def mutate_json(data, rng):
    """Mostly keeps the syntax, so that the damage reaches what lies behind the parser."""
    if rng.random() < 0.2:
        return mutate_table(data, rng)
    tree = json.loads(data)
    for _ in range(rng.choice([1, 1, 2, 3])):
        if not (places := list(_places(tree))):
            break
        (holder, key), (other, other_key) = rng.choice(places), rng.choice(places)
        word = rng.choice([*ODD_WORDS, *map(bytes.decode, ODD_TOKENS), "\ud800"])
        if (kind := rng.random()) < 0.75:
            new = rng.choice([word, rng.choice(ODD_VALUES), other[other_key]])
            holder[key] = json.loads(json.dumps(new))
        elif (value := holder.pop(key)) and kind < 0.9 and isinstance(holder, dict):
            holder[rng.choice([word, str(other_key), key.upper()])] = value
    return json.dumps(tree).encode()


def _places(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from _places(node[key])


def mutate_prose(data, rng):
    """Japanese has no spaces, so pieces are cut anywhere."""
    text = source = data.decode()
    for _ in range(rng.choice([1, 3, 10, 30])):
        at, start = rng.randrange(len(text) + 1), rng.randrange(len(source))
        piece = source[start : start + rng.randrange(12)] * rng.choice([1] * 50 + [3, 1000])
        odd = rng.choice([*ODD_WORDS[:-1], *map(bytes.decode, ODD_TOKENS)])
        text = text[:at] + rng.choice([piece, piece, odd]) + text[at + rng.randrange(8) :]
    return text.encode()


def mutate_workbook(data, rng):
    """Mostly damages one part and packs it again, since a checksum stops any other damage."""
    if not data.startswith(b"PK") or rng.random() < 0.1:
        return _mutate_bytes(data, rng)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice([name for name in parts if not name.startswith(("docProps", "xl/theme"))])
    if rng.random() < 0.05:
        del parts[name]
    elif name.endswith(".bin"):
        parts[name] = _mutate_bytes(parts[name], rng)
    elif (values := list(_XML_VALUE.finditer(parts[name]))) and rng.random() < 0.7:
        start, end = rng.choice(values).span()
        new = rng.choice([rng.choice(ODD_TOKENS), rng.choice(_ODD_PLACES), rng.choice(values)[0]])
        parts[name] = parts[name][:start] + new + parts[name][end:]
    else:
        parts[name] = mutate(parts[name].replace(b"><", b">\n<"), rng)
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _mutate_bytes(data, rng):
    changed, filled = bytearray(data), [at for at, byte in enumerate(data) if byte]
    for at in rng.choices(filled, k=rng.choice([1, 2, 8])):
        changed[max(at - rng.randrange(3), 0)] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
    return bytes(changed)
