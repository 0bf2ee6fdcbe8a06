# The internals have their own sidebar, and stay out of the book's search.
sidebar: internals
search: false
