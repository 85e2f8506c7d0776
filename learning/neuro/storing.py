"""A model as safetensors bytes, stamped with the rules that it was trained for."""

import json

import safetensors
import safetensors.torch

from spansage.engine.errors import InputError, Place
from spansage.engine.language.knowledge import KnowledgeBase
from spansage.engine.text import Text
from spansage.learning.neuro.model import NeuroModel

MODEL_FORMAT = 1
_STAMP = "spansage"  # one key only: safetensors would write several in no fixed order
_DAMAGED = Text(
    "is not a Spansage model, or is damaged; run spansage learn again",
    "Spansage のモデルではないか、破損しています。spansage learn を再実行してください",
)
_TOO_NEW = Text(
    "this model has format {found}, and this release reads up to format {known}; upgrade Spansage",
    "このモデルの形式は{found}ですが、この版で読めるのは形式{known}までです。"
    "Spansage を更新してください",
)
_OTHER_RULES = Text(
    "this model was trained for other rules ({old}, not {new}); run spansage learn again, "
    "or leave out --model neuro",
    "このモデルは現在のルール（{new}）とは別のルール（{old}）で学習したものです。"
    "spansage learn を再実行するか、--model neuro を外してください",
)


def model_bytes(model: NeuroModel) -> bytes:
    """Return the model as the content of a safetensors file."""
    stamp = {"format": MODEL_FORMAT, "kb": model.kb.id, "kb_hash": model.kb.hash}
    return safetensors.torch.save(model.state_dict(), {_STAMP: json.dumps(stamp)})


def model_from_bytes(content: bytes, kb: KnowledgeBase, file: str = "the model") -> NeuroModel:
    """Read a model. Raises InputError unless it was trained for exactly these rules."""
    place, model = Place(file), NeuroModel(kb)
    damaged = InputError(_DAMAGED, place)
    try:
        weights = safetensors.torch.load(content)
        header = json.loads(content[8 : 8 + int.from_bytes(content[:8], "little")])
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
        raise InputError(_TOO_NEW.format(found=stamp["format"], known=MODEL_FORMAT), place)
    if stamp["kb_hash"] != kb.hash:
        old, new = f"{stamp['kb']} {stamp['kb_hash'][:12]}", f"{kb.id} {kb.hash[:12]}"
        raise InputError(_OTHER_RULES.format(old=old, new=new), place)
