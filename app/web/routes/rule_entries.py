"""The lists of a knowledge base's entries, and the forms that change them in the draft."""

from typing import Annotated
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Response, UploadFile

from spansage.authoring.editor.pictures import add_picture
from spansage.authoring.editor.rule_files import RuleFiles
from spansage.authoring.entries import listing, saving
from spansage.authoring.entries.fields import form_of
from spansage.authoring.entries.names import form_names
from spansage.authoring.entries.sections import SECTIONS, SETTING_KEYS, section_named
from spansage.authoring.entries.written import delete_entry, find_entry, sharing_its_lines
from spansage.engine.errors import quote
from spansage.engine.text import Text
from spansage.storage.errors import NotFound
from spansage.web.pages import Author
from spansage.web.photos import read_photo
from spansage.web.routes.rules import Field, Tick, go_to, kb_path, open_editor

router = APIRouter(prefix="/rules/{name}")

MAX_REMARK_LENGTH = 2_000
_NO_ENTRY = Text("there is no entry {name}", "{name} という定義はありません")


@router.get("/entries/{section}")
def entry_list(
    context: Author,
    name: str,
    section: str,
    kind: str = "",
    saved: str = "",
    remark: Annotated[str, Query(max_length=MAX_REMARK_LENGTH)] = "",
) -> Response:
    """List the entries of one section. The vocabulary's pages can try it on a `remark`."""
    editor, chosen = open_editor(context, name), section_named(section)
    kind = kind if kind in listing.RULE_KINDS else ""
    reading = None
    if remark and editor.working.kb.remarks:
        from spansage.engine.remarks.reader import remark_reader

        reading = remark_reader(editor.working.kb).read(remark)
    return context.page(
        "rules/entries.html",
        editor=editor,
        kb=editor.working.kb,
        section=chosen,
        sections=SECTIONS,
        kind=kind,
        kinds=listing.RULE_KINDS,
        entries=listing.list_entries(editor.working, chosen, kind),
        saved=saved,
        remark=remark,
        reading=reading,
    )


@router.get("/entries/{section}/form")
def entry_form(
    context: Author, name: str, section: str, id: str = "", file: str = "", saved: str = ""
) -> Response:
    """Show the form of one entry, or of a new one."""
    editor, chosen = open_editor(context, name), section_named(section)
    files, lang = editor.working, context.lang
    entry = find_entry(files, chosen, id, file) if id else None
    if not (id in SETTING_KEYS if not chosen.path else entry or not id):
        raise NotFound(_NO_ENTRY.format(name=quote(id)))
    cases_of = (entry.used if entry else "") if chosen.is_cases else None
    return context.page(
        "rules/form.html",
        editor=editor,
        kb=files.kb,
        section=chosen,
        entry=entry,
        id=id,
        saved=saved,
        kind=listing.rule_kind(files.kb.rules[id]) if entry and section == "rules" else "",
        shown=listing.listed_by_key(files, (section, id))
        if not chosen.path
        else entry and listing.listed(files.kb, entry),
        sharing=[listing.listed(files.kb, e) for e in sharing_its_lines(files, entry)]
        if entry
        else [],
        readers=listing.readers_of(files, id) if entry and section in ("facts", "goals") else [],
        form={
            "spec": form_of(chosen, id, lang),
            "value": saving.to_form(entry.value) if entry else None,
            **form_names(files, lang, cases_of),
        },
    )


@router.post("/entries/{section}")
def save_entry(
    context: Author,
    name: str,
    section: str,
    value: Field,
    id: Field = "",
    file: Field = "",
    seen: Field = "",
    alone: Tick = False,
) -> Response:
    """Change an entry in the draft. Without `seen`, the hash of what the form showed, add one."""
    editor, chosen, sent = (
        open_editor(context, name),
        section_named(section),
        saving.from_form(value),
    )
    saved = id if seen else saving.new_name(editor.working, chosen, id, sent)

    def change(files: RuleFiles) -> dict[str, str]:
        if seen:
            entry = saving.as_seen(files, chosen, id, file, seen)
            return saving.with_changed(files, entry, sent, alone=alone)
        return saving.with_new(files, chosen, saved, sent)

    editor.edit(change, context.user.name)
    if not chosen.path:
        return go_to(context, f"{kb_path(name)}/{listing.form_address(chosen, saved)}&saved=1")
    rule = editor.working.kb.rules.get(saved) if section == "rules" else None
    query = ({"kind": listing.rule_kind(rule)} if rule else {}) | {"saved": saved}
    return go_to(context, f"{kb_path(name)}/entries/{section}?{urlencode(query)}")


@router.post("/entries/{section}/remove")
def remove_entry(
    context: Author,
    name: str,
    section: str,
    id: Field,
    seen: Field,
    file: Field = "",
    kind: Field = "",
) -> Response:
    """Remove an entry in the draft."""
    chosen = section_named(section)
    open_editor(context, name).edit(
        lambda files: delete_entry(files, saving.as_seen(files, chosen, id, file, seen)),
        context.user.name,
    )
    return go_to(context, f"{kb_path(name)}/entries/{section}?{urlencode({'kind': kind})}")


@router.post("/pictures")
def upload_picture(context: Author, name: str, picture: UploadFile) -> dict[str, str]:
    """Keep a picture for a form. Only its pixels are kept, so it can hold no script."""
    editor = open_editor(context, name)
    return {"name": add_picture(editor, read_photo(picture).preview, context.user.name)}
