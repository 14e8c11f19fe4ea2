# The two examples of distributed vectors, each with ten million entries, on 1 to 256 simulated ranks. Takes minutes.
# Small: --set ranks=4 --set repeats=1 --set budget=0 --set set={"limits.iterations":2}
source: simulated
machine: ../machines/infiniband.yaml
ranks: [1, 4, 16, 64, 256]
repeats: 3
budget: 5
set: {limits.iterations: 60}
configs:
  - ../pagerank.yaml
  - ../jacobi-grid.yaml
