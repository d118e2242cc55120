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
import { messages } from './languages.js';
import type { Site } from './render.js';

@Controller('/sign-up')
export class SignUpPages {
  constructor(
    readonly site: Site,
    readonly data: Repositories,
  ) {}

  @GetMapping()
  emptyForm() {
    return this.showForm(new DataBinder(SignUpForm).bindingResult);
  }

  private showForm(form: BindingResult) {
    return this.site.show('sign-up', { form, bundle: messages[this.site.language.tag] }, form.hasErrors() ? 422 : 200);
  }

  @PostMapping()
  @Params({ member: ModelAttribute(SignUpForm, Valid()), form: BindingResultOf('member') })
  async signUp(member: SignUpForm, form: BindingResult) {
    if (form.hasErrors()) return this.showForm(form);
    if (await this.data.members.add(member)) return redirect(`${this.site.language.base}/sign-up/done`);
    form.rejectValue('email', 'taken');
    return this.showForm(form);
  }

  @GetMapping('/done')
  done() {
    return this.site.show('welcome', {});
  }
}
