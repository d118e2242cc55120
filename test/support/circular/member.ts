import { Field } from 'bindwell';
import { Team } from './team.js';

export class Member {
  @Field(() => Team) team;
}
