"""From what a reader found to a Book: members, ids, whole minor units and limits."""
