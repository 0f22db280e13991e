"""The exports of other bill-splitting apps."""
