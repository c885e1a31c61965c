"""A visitor in the Learn tab."""

from playwright.sync_api import expect

from support.visitor import Researcher


class Pupil(Researcher):
    def reads(self, text):
        expect(self["lesson"]).to_contain_text(text)

    def follow(self, name):
        self.page.get_by_role("link", name=name).click()

    def turn_to(self, title):
        self["lessons"].get_by_role("link", name=title).click()
        expect(self["lesson"].locator("h2")).to_contain_text(title)
        self.settle()

    def slide(self, label, value):
        """By keyboard."""
        slider = self.page.get_by_role("slider", name=label)
        steps = value - int(slider.input_value())
        for _ in range(abs(steps)):
            slider.press("ArrowRight" if steps > 0 else "ArrowLeft")

    def check(self, verdict, answer=None):
        if answer is None:
            self.press("Check")
        else:
            self.fill("Your answer", answer)
        expect(self["verdict"]).to_contain_text(verdict)
