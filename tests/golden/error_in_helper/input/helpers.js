const height = 3;
function area(width) {
  return width * heigth;
}
