"""Text in English and Japanese."""

from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "ja"]


@dataclass(frozen=True)
class Text:
    """Either language may be missing; the other then stands in for it."""

    en: str = ""
    ja: str = ""

    def __getitem__(self, lang: Language) -> str:
        return (self.ja or self.en) if lang == "ja" else (self.en or self.ja)

    def __bool__(self) -> bool:
        return bool(self.en or self.ja)

    def __str__(self) -> str:
        return self["en"]

    def format(self, **values: object) -> "Text":
        """Fill the placeholders of both languages. A value that is Text keeps to the language."""

        def filled(lang: Language) -> str:
            local = {k: v[lang] if isinstance(v, Text) else v for k, v in values.items()}
            return self[lang].format(**local)

        return Text(filled("en"), filled("ja"))
