// Plain JavaScript, checked with checkJs. Each line after a directive must be refused, and no other.
import { Email, Field, Int, ListOf, Model, OmitType, Optional, Valid, createBinder } from 'bindwell';

class Member extends Model({
  email: [String, Email()],
  age: [Int, Optional()],
  tags: Field(ListOf(String), { default: [] }),
  invitedBy: [() => Member, Optional(), Valid()],
}) {}
class Guest extends OmitType(Member, ['invitedBy']) {}

const member = createBinder(Member, Valid())({ email: 'ada@example.com', age: '36' }).throwIfErrors();
console.log(member.email.toUpperCase(), member.age?.toFixed(1), member.tags.length, member.invitedBy?.email);

export function mistakes() {
  // @ts-expect-error
  member.age.toFixed();
  // @ts-expect-error
  member.email.toFixed();
  // @ts-expect-error
  member.invitedBy?.tags.push(1);
  // @ts-expect-error
  void new Guest().invitedBy;
  // @ts-expect-error
  Model({ age: [Int, Email()] });
}
