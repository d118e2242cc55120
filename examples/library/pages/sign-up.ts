import {
  type BindingResult,
  BindingResultOf,
  Controller,
  DataBinder,
  GetMapping,
  ModelAttribute,
  Params,
  PostMapping,
  Valid,
  redirect,
} from 'bindwell';
import type { Repositories } from '../data/repositories.js';
import { SignUpForm } from '../models/member.js';
import type { Site } from './render.js';

@Controller('/sign-up')
export class SignUpPages {
  constructor(
    readonly site: Site,
    readonly data: Repositories,
  ) {}

  @GetMapping()
  emptyForm() {
    return this.site.show('sign-up', { form: new DataBinder(SignUpForm).bindingResult });
  }

  @PostMapping()
  @Params({ member: ModelAttribute(SignUpForm, Valid()), form: BindingResultOf('member') })
  async signUp(member: SignUpForm, form: BindingResult) {
    if (!form.hasErrors() && !(await this.data.members.add(member))) form.rejectValue('email', 'taken');
    return form.hasErrors() ? this.site.show('sign-up', { form }) : redirect(`${this.site.language.base}/sign-up/done`);
  }

  @GetMapping('/done')
  done() {
    return this.site.show('welcome');
  }
}
