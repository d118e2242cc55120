import { Field } from 'bindwell';
import { Member } from './member.js';

export class Team {
  @Field(() => Member) lead;
}
