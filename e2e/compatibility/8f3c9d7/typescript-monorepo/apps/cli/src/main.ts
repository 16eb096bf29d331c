import { total } from '@shop/invoice';

// Each argument is a line, such as 3x250 for three items at 250 cents.
const lines = process.argv.slice(2).map((argument) => {
  const [quantity, cents] = argument.split('x');
  return { quantity: Number(quantity), cents: Number(cents) };
});
console.log(total(lines));
