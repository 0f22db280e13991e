"""The words that the app, the commands and the history share."""
