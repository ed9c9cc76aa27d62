name: ldrn-lab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - anywidget>=0.9,<1
  - ipywidgets>=8.1,<9
  - jupyterlab>=4.2,<5
  - matplotlib>=3.9,<4
  - nbconvert>=7.16,<8
  - networkx>=3.4,<4
  - numpy>=2.0,<3
  - sympy>=1.13,<2
  - tqdm>=4.66,<5
  - voila>=0.5.8,<0.6
  - pip:
      - galois>=0.4.6,<0.5
      - sphinx-mathjax-offline>=0.0.2,<0.1
      - vl-convert-python>=1.7,<2
      - -e .
