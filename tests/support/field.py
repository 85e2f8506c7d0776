"""An inspector's phone, whose taps are counted."""

import io

from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from spansage.storage.records.bridges import add_bridge
from spansage.storage.stock.particulars import edit_particulars

FIELD_PHONE = {"width": 390, "height": 664}


def listed_bridge(database, name, **particulars):
    bridge = add_bridge(database, name)
    edit_particulars(database, bridge.id, particulars)
    return bridge.id


def jpeg(colour, size=(320, 240)):
    Image.new("RGB", size, colour).save(photo := io.BytesIO(), "JPEG")
    return photo.getvalue()


def violations(page):
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    return [(each["id"], [node["html"][:120] for node in each["nodes"]]) for each in found]


class Phone:
    """With `real`, a tap must hit its target on the screen; otherwise it is only dispatched."""

    def __init__(self, page, real=True):
        self.page, self.real, self.taps = page, real, 0
        self.asked, self.agrees = [], True
        page.on("dialog", self._reply)

    def _reply(self, dialog):
        self.asked.append(dialog.message)
        self.taps += 1
        dialog.accept() if self.agrees else dialog.dismiss()

    def tap(self, selector):
        self.taps += 1
        target = self.page.locator(selector)
        if self.real:
            self.page.wait_for_function("() => !document.querySelector('.shielded')")
        target.tap() if self.real else target.dispatch_event("click")

    def open(self, member):
        self.tap(f".elevation [data-member='{member}']")
        self.page.wait_for_selector(".tiles")

    def choose(self, fact, value):
        button = f"[data-fact='{fact}'] [data-value='{value}']"
        self.tap(button)
        self.page.locator(f"{button}[aria-pressed=false]").wait_for(state="detached")

    def grade(self, member, item, grade):
        self.tap(f"[data-item={item}]")
        self.choose(f"{member}.{item}", grade)

    def type(self, fact, text):
        """A tap on the field, one for each key, and one for Enter."""
        self.taps += 2 + len(text)
        self.page.fill(f"[data-fact='{fact}'] .measure input", text)
        self.page.keyboard.press("Enter")

    def photograph(self, within, content):
        """The button, the shutter, and "use this photo"."""
        self.taps += 3
        before = self.page.locator(f"{within} .photos .own").count()
        upload = {"name": "image.jpg", "mimeType": "image/jpeg", "buffer": content}
        self.page.set_input_files(f"{within} [type=file]", upload)
        expect(self.page.locator(f"{within} .photos .own")).to_have_count(before + 1)

    def leave(self, button="#done"):
        self.tap(button)
        self.page.wait_for_selector("[data-key=parts]")

    def rest_are_sound(self):
        buttons = self.page.locator(".kinds li:has(> button)")
        while count := buttons.count():
            self.tap(f".kinds [data-type={buttons.first.get_attribute('data-type')}] > button")
            expect(buttons).to_have_count(count - 1)
