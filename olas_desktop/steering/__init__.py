"""The planner's hand: decisions about parts and offers, turned into edits of the document."""
