"""How a deck is written, in a study or in a file that several studies share."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator

from spansage.engine.reading.models import FormatOne, Model, TextField
from spansage.engine.text import Text
from spansage.solvers.quantities import (
    Angle,
    Force,
    Name,
    OneOrMany,
    Ratio,
    Rigidity,
    RotationalSpring,
    Spring,
    in_unit,
)
from spansage.solvers.structure.fields import (
    BendingRigidity,
    Damping,
    LineLoad,
    Modulus,
    Offset,
    Size,
    Station,
)

DECK_FORMAT = 1


class ConcreteSpec(Model):
    """The deck's concrete."""

    modulus: Modulus | None = None
    poisson: Annotated[Ratio, Field(ge=0, lt=0.5)] = 1 / 6
    unit_weight: Annotated[float, in_unit("N/m^3"), Field(gt=0, le=1e6)] = 24.5e3


class BeamSpec(Model):
    """A beam's section. `depth` includes the slab. A given value replaces the computed one."""

    name: Name
    depth: Size | None = None
    web_width: Size | None = None
    rigidity: BendingRigidity | None = None
    torsional_rigidity: Annotated[Rigidity, Field(ge=0, le=1e15)] | None = None
    shear_rigidity: Annotated[Force, Field(ge=1, le=1e18)] | None = None
    weight: LineLoad | None = None
    damping: Damping | None = None


class ZoneSpec(Model):
    """A length of a girder with its own stiffness or damping."""

    name: Name
    start: Station = Field(alias="from")
    end: Station = Field(alias="to")
    stiffness: Annotated[Ratio, Field(ge=0.001, le=100)] = 1.0
    damping: Damping | None = None


class GirderSpec(BeamSpec):
    """A main girder."""

    offset: Offset | None = None
    added_weight: LineLoad = 0.0
    zones: list[ZoneSpec] = Field(default=[], max_length=50)


def _station_or_word(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    return value if value in ("supports", "midspan") else handler(value)


class CrossBeamSpec(BeamSpec):
    """Equal cross beams at one or more stations."""

    at: Annotated[list[Annotated[Station, WrapValidator(_station_or_word)]], OneOrMany] = Field(
        min_length=1, max_length=100
    )


class SlabSpec(Model):
    """The slab. `stiffness` is a factor on that of the uncracked section."""

    thickness: Size
    stiffness: Annotated[Ratio, Field(ge=0.001, le=100)] = 1.0
    damping: Damping | None = None


class DeckBearingSpec(Model):
    """Springs for all bearings, or for some girders and supports. A later entry overrides."""

    girders: Annotated[list[Name], OneOrMany] = []
    supports: Annotated[list[int], OneOrMany] = []
    rotation: Annotated[RotationalSpring, Field(ge=0, le=1e18)] | None = None
    vertical: Annotated[Spring, Field(ge=0, le=1e18)] | None = None


class DeckSpec(Model):
    """A whole deck."""

    format: FormatOne = 1
    title: TextField = Text()
    assumed: Annotated[list[TextField], OneOrMany] = []
    spans: Annotated[list[Annotated[Size, Field(ge=0.5)]], OneOrMany] = Field(
        min_length=1, max_length=12
    )
    skew: Angle = 0.0
    width: Size | None = None
    carriageway: Size | None = None
    girder_spacing: Size | None = None
    girders: list[GirderSpec] = Field(min_length=1, max_length=30)
    cross_beams: list[CrossBeamSpec] = Field(default=[], max_length=100)
    slab: SlabSpec | None = None
    surfacing: Annotated[float, in_unit("N/m^2"), Field(ge=0, le=1e6)] = 0.0
    concrete: ConcreteSpec = ConcreteSpec()
    bearings: Annotated[list[DeckBearingSpec], OneOrMany] = []
    damping: Damping = 0.05
    divisions: int = Field(default=16, ge=4, le=100)

    @property
    def offsets(self) -> list[float]:
        """The girders' offsets: as given, or evenly spaced about the centre line."""
        middle, spacing = (len(self.girders) - 1) / 2, self.girder_spacing or 0.0
        return [
            (number - middle) * spacing if girder.offset is None else girder.offset
            for number, girder in enumerate(self.girders)
        ]

    @property
    def deck_width(self) -> float:
        """The width: as given, or with half a girder spacing outside each edge girder."""
        offsets = self.offsets
        spacing = (offsets[-1] - offsets[0]) / max(1, len(offsets) - 1)
        reach = 2 * max(map(abs, offsets)) + spacing
        return self.width or max(reach, self.carriageway or 0.0)


def _path_or_entries(value: Any, handler: ValidatorFunctionWrapHandler) -> Any:
    if isinstance(value, str):
        return value
    if not isinstance(value, Mapping | DeckSpec):
        raise ValueError(
            Text(
                "must describe the deck, or name the file that does",
                "上部構造の諸元を記述するか、それを記述したファイルの名前を指定してください",
            )
        )
    return handler(value)


# A study's `deck:`, to be handed to `load_deck`. It holds a str where a file is named.
DeckEntry = Annotated[DeckSpec, WrapValidator(_path_or_entries)]
