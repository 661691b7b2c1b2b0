"""What a problem is: variables, their domains, constraints and weighted factors."""
