"""Reading what people type into forms and commands."""
