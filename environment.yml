name: paperlib
channels:
  - conda-forge
dependencies:
  - python=3.12  # Binder reads the version in this form only
  - numpy>=2.0
  - scipy>=1.15
  - sympy>=1.13
  - mpmath>=1.3
  - matplotlib>=3.9
  - threadpoolctl>=3.5
  - charset-normalizer>=3.4
  - pybtex>=0.24
  - ipykernel>=6.29.5
  - jupyter-book>=1.0.4,<2
  - jupyterlab>=4.5
  - jupytext>=1.16
  - papermill>=2.6
  - sphinx>=7.4.7
  - pip
  - pip:
      - sphinx-mathjax-offline>=0.0.2
      - -e .
