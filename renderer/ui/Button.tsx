import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button as AriaButton, type ButtonProps, Tooltip, TooltipTrigger } from 'react-aria-components'

interface Props extends Omit<ButtonProps, 'children' | 'className'> {
  variant?: 'primary' | 'secondary' | 'quiet' | 'danger'
  size?: 'small' | 'normal' | 'large'
  icon?: LucideIcon
  children?: ReactNode
}

export function Button({
  variant = 'secondary',
  size = 'normal',
  icon: Icon,
  isPending,
  children,
  ...props
}: Props): ReactNode {
  // React Aria's own pending state leaves an announcement that points at the button after it is gone.
  const waiting = isPending && ({ 'aria-disabled': true, type: 'button', onPress: undefined } as const)
  return (
    <AriaButton
      {...props}
      {...waiting}
      className={`button ${variant} ${size}${children ? '' : ' icon-only'}`}
    >
      {isPending ? <LoaderCircle className="spin" aria-hidden /> : Icon && <Icon aria-hidden />}
      {children}
    </AriaButton>
  )
}

export function IconButton({
  label,
  ...props
}: Omit<Props, 'children'> & { label: string; icon: LucideIcon }): ReactNode {
  return (
    <TooltipTrigger delay={500}>
      <Button variant="quiet" aria-label={label} {...props} />
      <Tooltip className="tooltip" offset={6}>
        {label}
      </Tooltip>
    </TooltipTrigger>
  )
}
