"""The search behind ctrl+p."""

from textual.command import Hit, Hits
from textual.system_commands import SystemCommandsProvider


class Actions(SystemCommandsProvider):
    """Finds an action by its name, or failing that by what it says it does: `share`, `page`."""

    async def search(self, query: str) -> Hits:
        matcher, words = self.matcher(query), query.casefold()
        for name, about, run, _ in self.app.get_system_commands(self.screen):
            if (score := matcher.match(name)) or words in about.casefold():
                yield Hit(score, matcher.highlight(name), run, help=about)
