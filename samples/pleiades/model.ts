// Seven stars under each other's gravity: one class, added seven times by name.
import { defineModel } from 'wiretrix';
import { Star } from './star';

export default defineModel({
  params: 'params.yml',
  solve: { to: 3, points: 601, rtol: 1e-10, atol: 1e-11 },
  setup(scope) {
    for (let i = 1; i <= 7; i++) scope.add(Star, { name: `star${i}` });
  },
});
