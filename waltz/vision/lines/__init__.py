"""From borders to straight lines, and how steady the hand was that drew them."""
