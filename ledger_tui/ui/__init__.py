"""The Textual app. It shows a Group and asks it for changes; `launch` is the way in."""
