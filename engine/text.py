"""Text in English and Japanese."""

from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "ja"]
LANGUAGES: tuple[Language, ...] = ("en", "ja")


@dataclass(frozen=True)
class Text:
    """One text in both languages. If either is missing, the other is shown in its place."""

    en: str = ""
    ja: str = ""

    def __getitem__(self, lang: Language) -> str:
        return (self.ja or self.en) if lang == "ja" else (self.en or self.ja)

    def __bool__(self) -> bool:
        return bool(self.en or self.ja)

    def __str__(self) -> str:
        return self["en"]

    def __add__(self, other: "Text") -> "Text":
        return Text(self["en"] + other["en"], self["ja"] + other["ja"])

    def format(self, **values: object) -> "Text":
        """Fill the placeholders of both languages. A value that is Text follows the language."""

        def filled(lang: Language) -> str:
            local = {k: v[lang] if isinstance(v, Text) else v for k, v in values.items()}
            return self[lang].format(**local)

        return Text(filled("en"), filled("ja"))
