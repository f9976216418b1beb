format: jb-book
root: book/index
# Only the paper's six sections are numbered. See paperlib/_book/numbering.py for the rest.
parts:
  - chapters:
      - file: book/start
  - caption: The paper, reproduced
    numbered: 1
    chapters:
      - file: notebooks/01_introduction
      - file: notebooks/02_oscillation
      - file: notebooks/03_approximant
      - file: notebooks/04_quantum_scattering
      - file: notebooks/05_reissner_nordstrom
      - file: notebooks/06_conclusion
  - chapters:
      - file: book/report
      - file: notebooks/11_explore
  - caption: Better sums
    chapters:
      - file: notebooks/12_continuation
      - file: notebooks/14_error_bar
      - file: notebooks/07_methods_compared
      - file: notebooks/08_where_it_fails
      - file: notebooks/10_your_data
      - file: notebooks/15_your_model
  - caption: True black holes
    chapters:
      - file: notebooks/09_black_hole
      - file: notebooks/13_light_and_gravity
  - caption: Reference
    chapters:
      - file: book/running
      - file: book/tables
      - file: book/reference
      - file: book/limits
      - file: book/method
      - file: book/benchmarks
      - file: book/changelog
      - file: book/contributing
      - file: book/cite
      - file: book/bibliography
