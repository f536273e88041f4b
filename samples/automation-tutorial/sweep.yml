# One sweep in three forms, which make the same nine calls.
aliases:
  alias_1: A.apple
  alias_2: B.orange
  alias_3: B.fig

with_lists:
  vectors:
    vec_1: { alias_1: [5, 10, 15] }
    vec_2:
      labels: [a, b, c]
      alias_2: [2, 3, 4]
      alias_3: [6, 7, 8]
  sequences:
    seq_1:
      method_a: [vec_1, vec_2]

with_dictionaries:
  vectors:
    vec_1: { alias_1: [5, 10, 15] }
    vec_2:
      style: value_dictionaries
      a: { alias_2: 2, alias_3: 6 }
      b: { alias_2: 3, alias_3: 7 }
      c: { alias_2: 4, alias_3: 8 }
  sequences:
    seq_1:
      method_a: [vec_1, vec_2]

with_csv:
  vectors:
    vec_1: { alias_1: [5, 10, 15] }
    vec_2: { style: csv, filename: vec-2.csv }
  sequences:
    seq_1:
      method_a: [vec_1, vec_2]
