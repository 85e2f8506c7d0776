"""A model as safetensors bytes, stamped with the rules that it was trained for."""

import json

import safetensors
import safetensors.torch

from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.learning.neuro.model import NeuroModel

MODEL_FORMAT = 1
_STAMP = "spansage"  # one key only: safetensors would write several in no fixed order


def model_bytes(model: NeuroModel) -> bytes:
    stamp = {"format": MODEL_FORMAT, "kb": model.kb.id, "kb_hash": model.kb.hash}
    return safetensors.torch.save(model.state_dict(), {_STAMP: json.dumps(stamp)})


def model_from_bytes(data: bytes, kb: KnowledgeBase, file: str = "the model") -> NeuroModel:
    """Raises InputError unless this is a model that was trained for exactly these rules."""
    place, model = Place(file), NeuroModel(kb)
    damaged = InputError("is not a Spansage model, or is damaged; run spansage learn again", place)
    try:
        weights = safetensors.torch.load(data)
        header = json.loads(data[8 : 8 + int.from_bytes(data[:8], "little")])
        _check_stamp(json.loads(header["__metadata__"][_STAMP]), kb, place)
        model.load_state_dict(weights)
    except InputError:
        raise
    except (safetensors.SafetensorError, LookupError, TypeError, ValueError, RuntimeError):
        raise damaged from None
    if not all(tensor.isfinite().all() for tensor in weights.values()):
        raise damaged
    return model


def _check_stamp(stamp: dict, kb: KnowledgeBase, place: Place) -> None:
    if stamp["format"] > MODEL_FORMAT:
        raise InputError(
            f"this model has format {stamp['format']}, and this release reads up to format "
            f"{MODEL_FORMAT}; upgrade Spansage",
            place,
        )
    if stamp["kb_hash"] != kb.hash:
        raise InputError(
            f"this model was trained for other rules ({stamp['kb']} {stamp['kb_hash'][:12]}, not "
            f"{kb.id} {kb.hash[:12]}); run spansage learn again, or leave out --model neuro",
            place,
        )
