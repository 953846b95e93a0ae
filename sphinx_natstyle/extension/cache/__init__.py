"""What is cached between builds."""
