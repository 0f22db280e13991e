"""Pure functions from values to styled text. Content never reads what users typed as markup."""
