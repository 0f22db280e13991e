"""What people do with a group, step by step: one file for each workflow.

The app and the shell both call these. Each returns values or raises a typed error, and the front
ends only word and draw them.
"""
