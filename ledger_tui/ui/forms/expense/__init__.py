"""The form for a shared bill: who paid, who shares it, and a preview of each share."""
