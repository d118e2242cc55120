const { Field, Int, Min, Valid, createBinder, defineModel } = require('bindwell');

const Line = defineModel(class Line {}, { count: [Field(Int), Min(1)] });
const result = createBinder(Line, Valid())({ count: '0' });
console.log(result.target instanceof Line, result.target.count, result.fieldErrors[0].message);
