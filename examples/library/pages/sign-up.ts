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
} from 'bindwell';
import { members } from '../data/members.js';
import { SignUpForm } from '../models/member.js';
import { type Language, messages } from './languages.js';
import { pagesIn } from './render.js';

/** Makes the controller of one language. */
export function signUpPages(language: Language): object {
  const { options, render, redirect } = pagesIn(language);

  const showForm = (form: BindingResult) =>
    render('sign-up', { form, bundle: messages[language.tag] }, form.hasErrors() ? 422 : 200);

  @Controller(`${language.base}/sign-up`, options)
  class SignUpPages {
    @GetMapping()
    emptyForm() {
      return showForm(new DataBinder(SignUpForm).bindingResult);
    }

    @PostMapping()
    @Params({ member: ModelAttribute(SignUpForm, Valid()), form: BindingResultOf('member') })
    async signUp(member: SignUpForm, form: BindingResult) {
      if (form.hasErrors()) return showForm(form);
      if (await members.add(member)) return redirect('/sign-up/done');
      form.rejectValue('email', 'taken');
      return showForm(form);
    }

    @GetMapping('/done')
    done() {
      return render('welcome', {});
    }
  }

  return new SignUpPages();
}
