"""What the ledger cannot know, it asks.

A question is never stored. It follows from the changes that a copy holds, so copies with the same
changes ask the same. An answer is an ordinary change, which travels and can be undone. Each file
here finds one family of questions, and `Group.questions` lists and answers them all.
"""
