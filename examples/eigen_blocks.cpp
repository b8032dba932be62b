// A network from Eigen matrices, with a chosen storage policy and the paper's own algorithm.

#include <Eigen/SparseCore>
#include <dhnet/dhnet.hpp>
#include <iostream>

int main() {
  dhnet::NetworkBuilder builder;
  const dhnet::TypeId patients = builder.add_type(4, "patient");
  const dhnet::TypeId doctors = builder.add_type(2, "doctor");

  const Eigen::MatrixXd visits_2023{{3, 0}, {1, 0}, {0, 2}, {0, 1}};
  const Eigen::MatrixXd visits_2024{{1, 0}, {2, 1}, {0, 1}, {0, 4}};
  builder.add_block(patients, doctors, visits_2023, {.snapshot = 2023});
  builder.add_block(patients, doctors, visits_2024, {.snapshot = 2024});

  Eigen::SparseMatrix<double> households(4, 4);
  households.insert(0, 1) = households.insert(1, 0) = 1;
  households.insert(2, 3) = households.insert(3, 2) = 1;
  builder.add_block(patients, patients, households);

  const dhnet::ModularityMatrix<dhnet::DenseStorage> matrix(builder.build());
  const dhnet::Result result = dhnet::optimize(matrix, {.algorithm = dhnet::Algorithm::louvain});

  std::cout << "M =\n" << matrix.to_eigen() << "\nQ = " << result.modularity << "\nlabels:";
  for (const dhnet::Community label : result.labels) std::cout << ' ' << label;
  std::cout << '\n';
}
