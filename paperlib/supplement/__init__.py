"""What the book's notebooks need besides the method itself.

`printed` holds the paper's numbers and `reproduction` holds ours; `gallery` has series with known
sums, `peers` has rival methods, and `listed` has the code that the book prints. `notebook` shows
figures, tables and numbers.
"""
