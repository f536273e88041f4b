// The periodic Brusselator under SUNDIALS CVODE (BDF), with KLU and an exact sparse Jacobian.
// Arguments: side, alpha, rtol. Prints the CPU seconds, and u and v of the first cell at the end.
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <time.h>

static int side;
static double diffusion;

// Where a cell's u is. Its v comes next.
static int at(int i, int j) {
  i = i < 0 ? side - 1 : i == side ? 0 : i;
  j = j < 0 ? side - 1 : j == side ? 0 : j;
  return 2 * (i * side + j);
}

static int rates(double t, N_Vector state, N_Vector out, void *data) {
  double *y = N_VGetArrayPointer(state), *f = N_VGetArrayPointer(out);
  for (int i = 0; i < side; i++) {
    for (int j = 0; j < side; j++) {
      int c = at(i, j), n = at(i - 1, j), s = at(i + 1, j), w = at(i, j - 1), e = at(i, j + 1);
      double u = y[c], v = y[c + 1], reaction = u * u * v - 3.4 * u;
      f[c] = 1 + reaction - u + diffusion * (y[n] + y[s] + y[w] + y[e] - 4 * u);
      f[c + 1] = -reaction + diffusion * (y[n + 1] + y[s + 1] + y[w + 1] + y[e + 1] - 4 * v);
    }
  }
  return 0;
}

static int jacobian(double t, N_Vector state, N_Vector slope, SUNMatrix matrix, void *data,
                    N_Vector spare1, N_Vector spare2, N_Vector spare3) {
  double *y = N_VGetArrayPointer(state), *values = SUNSparseMatrix_Data(matrix);
  sunindextype *starts = SUNSparseMatrix_IndexPointers(matrix);
  sunindextype *columns = SUNSparseMatrix_IndexValues(matrix), k = 0;
  for (int i = 0; i < side; i++) {
    for (int j = 0; j < side; j++) {
      int c = at(i, j), around[] = {at(i - 1, j), at(i + 1, j), at(i, j - 1), at(i, j + 1)};
      double u = y[c], v = y[c + 1];
      for (int field = 0; field < 2; field++) {
        starts[c + field] = k;
        columns[k] = c;
        values[k++] = field ? 3.4 - 2 * u * v : 2 * u * v - 4.4 - 4 * diffusion;
        columns[k] = c + 1;
        values[k++] = field ? -u * u - 4 * diffusion : u * u;
        for (int m = 0; m < 4; m++) {
          columns[k] = around[m] + field;
          values[k++] = diffusion;
        }
      }
    }
  }
  starts[2 * side * side] = k;
  return 0;
}

int main(int argc, char **argv) {
  side = atoi(argv[1]);
  diffusion = atof(argv[2]) * side * side;
  int size = 2 * side * side;
  double rtol = atof(argv[3]), t;
  clock_t began = clock();

  SUNContext context;
  SUNContext_Create(0, &context);
  N_Vector state = N_VNew_Serial(size, context);
  double *y = N_VGetArrayPointer(state);
  for (int i = 0; i < side; i++) {
    for (int j = 0; j < side; j++) {
      double a = (double)i / side, b = (double)j / side;
      y[at(i, j)] = 22 * b * pow(1 - b, 1.5);
      y[at(i, j) + 1] = 27 * a * pow(1 - a, 1.5);
    }
  }
  void *cvode = CVodeCreate(CV_BDF, context);
  CVodeInit(cvode, rates, 0, state);
  CVodeSStolerances(cvode, rtol, rtol / 1000);
  CVodeSetMaxNumSteps(cvode, 1000000);
  SUNMatrix matrix = SUNSparseMatrix(size, size, 6 * size, CSR_MAT, context);
  SUNLinearSolver klu = SUNLinSol_KLU(state, matrix, context);
  SUNLinSol_KLUSetOrdering(klu, 0); // AMD
  CVodeSetLinearSolver(cvode, klu, matrix);
  CVodeSetJacFn(cvode, jacobian);
  if (CVode(cvode, 11.5, state, &t, CV_NORMAL) < 0) return 1;
  printf("%.4f %.12g %.12g\n", (double)(clock() - began) / CLOCKS_PER_SEC, y[0], y[1]);
}
