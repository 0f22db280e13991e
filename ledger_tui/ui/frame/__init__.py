"""What every screen and form is built on, and what they may ask of the app."""
