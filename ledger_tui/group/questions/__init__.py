"""The questions that the ledger asks when it cannot know what happened.

Questions are not stored. They are worked out from a copy's changes, so copies with the same changes
ask the same questions. An answer is an ordinary change, which syncs and can be undone. Each file
here finds one kind of question, and `Group.questions` lists and answers them all.
"""
