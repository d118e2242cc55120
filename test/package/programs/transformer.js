import { Field, createBinder, defineModel, toPlain } from 'bindwell';
import { Exclude, Expose, instanceToPlain, plainToInstance } from 'class-transformer';

const Account = defineModel(class Account {}, { name: Field(String), admin: Field(Boolean) });
Expose({ name: 'user_name' })(Account.prototype, 'name');
Exclude()(Account.prototype, 'admin');

const sent = { user_name: 'al', admin: true };
const held = Object.assign(new Account(), { name: 'al', admin: true });
console.log(JSON.stringify([createBinder(Account)(sent).target, toPlain(held)]));
console.log(JSON.stringify([plainToInstance(Account, sent), instanceToPlain(held)]));
