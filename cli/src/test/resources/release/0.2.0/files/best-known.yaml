masts: 7
