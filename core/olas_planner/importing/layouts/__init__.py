"""Tables that are laid out otherwise than ours, and how they become ours."""
