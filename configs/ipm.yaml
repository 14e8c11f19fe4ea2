# A dense wide model by the interior-point method: the workers share the forming of A D Aᵀ.
# Small: --set model.rows=30 --set model.columns=300
problem: ipm
model:
  generator: wide
  rows: 300
  columns: 10000
  density: 1
  seed: 1
