name: ldrn-lab
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - anywidget>=0.9,<1
  - ipywidgets>=8.1,<9
  - jinja2>=3.1,<4
  - jupyterlab>=4.2,<5
  - matplotlib>=3.9,<4
  - nbconvert>=7.16.5,<8
  - networkx>=3.4,<4
  - numpy>=2.0,<3
  - sympy>=1.13,<2
  - tqdm>=4.66,<5
  - voila>=0.5.8,<0.6
  - pip:
      - django-static-mathjax>=3.2.2,<4
      - galois>=0.4.6,<0.5
      - pyreveal>=1.0,<1.1
      - vl-convert-python>=1.7,<2
      - .
